// The signal, and a card for each regime.

import { onSubmit, withValue } from '../core/dom.js';
import { useQuery } from '../core/query.js';
import { keyOf, labelOf } from '../core/regimes.js';
import { capitalised, deviationsInWords, percent, shortened } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html, useState } from '../lib/preact.js';
import { drawCards } from '../parts/cards.js';
import { drawList } from '../parts/facts.js';
import { visitsInWords } from '../parts/usage.js';
import { drawCondition, proposeBaseline } from './baseline-dialogs.js';
import { drawSignal, loadTypical, usePast } from './past.js';

/** @import { Range, Regime, Signal, Use } from '../types.js' */
/** @import { Editor } from './editor.js' */
/** @import { Page } from './machine.js' */

const TYPICALS_SHOWN = 24;

/** @param {Page} page */
export function OverviewTab(page) {
  const { api, stream, clock, editor, channels } = page;
  const past = usePast(page);
  const baseline = useQuery(
    stream.model.baseline ? page.name : null,
    abort => loadBaselineRanges(api, abort),
    page.refresh(0),
  );
  const uses = past.data?.usage?.regimes ?? [];
  const typicals = useTypicals(page, past.loading ? [] : uses);
  const learned = stream.model.clusters.map(({ id, name }) => ({ cluster: id, name }));
  // Just after a change of name, the model and the usage may not agree yet.
  const others = uses.filter(
    use =>
      !learned.some(
        regime =>
          regime.cluster === use.cluster &&
          (regime.name === use.name || uses.filter(each => each.cluster === use.cluster).length === 1),
      ),
  );
  const regimes = d3.sort([...learned, ...others], regime => regime.cluster);
  const cards = regimes.map(({ cluster, name }) => {
    const use =
      uses.find(each => keyOf(each) === keyOf({ cluster, name })) ??
      uses.find(each => each.cluster === cluster && !others.includes(each));
    return {
      cluster,
      name,
      share: use ? percent(use.share) : '',
      use: use ? visitsInWords(use, clock) : past.data?.usage ? 'Not in this range' : '',
      typical: typicals?.get(cluster),
      rename: editor ? (/** @type {string} */ text) => editor.rename(cluster, text) : undefined,
    };
  });
  const events = (past.data?.signal.events ?? [])
    .toReversed()
    .map(({ time, type, clusters, detail, channels: blamed }) => ({
      cluster: clusters[0],
      lead: capitalised(type),
      text: blamed.length > 0 ? deviationsInWords(blamed) : detail,
      where: clock.moment(time),
    }));
  const actions = editor ? (/** @type {Range} */ picked) => h(StretchActions, { editor, picked, regimes }) : undefined;
  return html`
    ${drawCondition(page, past.data)}
    ${drawSignal(page, past, { actions, baseline: baseline.data })}
    <div class="bar">
      <h2 class="grow">Regimes in this range</h2>
      ${editor && regimes.length > 1 && h(MergeForm, { editor, regimes })}
    </div>
    <div aria-busy=${past.loading}>${drawCards(cards, stream.model, channels)}</div>
    ${events.length > 0 && drawList('range-events', 'Events in this range', events)}`;
}

/**
 * @param {Page['api']} api
 * @param {AbortSignal} abort
 */
const loadBaselineRanges = async (api, abort) =>
  (await /** @type {Promise<{ ranges?: Range[] }>} */ (api.get('/baseline', {}, abort))).ranges;

/**
 * @param {Page} page
 * @param {Use[]} uses the most used first
 */
function useTypicals({ api, rangeKey, refresh }, uses) {
  const shown = uses.slice(0, TYPICALS_SHOWN);
  /** @param {AbortSignal} abort */
  const load = async abort => {
    /** @type {Map<number, Signal | undefined>} */
    const signals = new Map();
    for (const use of shown) signals.set(use.cluster, await loadTypical(api, use, abort));
    return signals;
  };
  const { data, loading } = useQuery([rangeKey, d3.sort(shown.map(use => use.cluster))], load, refresh(0));
  return loading && shown.length === 0 ? undefined : data;
}

/** @param {{ editor: Editor, picked: Range, regimes: Regime[] }} props */
function StretchActions({ editor, picked, regimes }) {
  const [text, setText] = useState('');
  const body = { name: text.trim(), ...picked };
  const teach = () =>
    editor.propose({
      title: `Teach this stretch as “${body.name}”`,
      verb: 'Teach',
      method: 'POST',
      route: '/teach',
      body,
      picked,
    });
  /** @param {Event & { currentTarget: HTMLButtonElement }} event */
  const relabel = event =>
    event.currentTarget.form?.reportValidity() &&
    editor.propose({
      title: `Relabel this stretch as “${body.name}”`,
      verb: 'Relabel',
      method: 'POST',
      route: '/relabel',
      body,
      picked,
    });
  return html`
    <form class="bar" onSubmit=${onSubmit(teach)}>
      <input id="lesson" list="names" aria-label="What the machine was doing" placeholder="What was it doing?" maxlength="100"
        autocomplete="off" required pattern=".*\\S.*" value=${text} onInput=${withValue(setText)} />
      <datalist id="names">${regimes.map(({ name }) => name && html`<option value=${name} />`)}</datalist>
      <button id="teach" class="primary" title="Names this stretch, and teaches the model to know its like">Teach…</button>
      <button id="relabel" type="button" title="Corrects the history of this stretch, and teaches nothing" onClick=${relabel}>Relabel…</button>
    </form>
    <button id="use-as-baseline" type="button" onClick=${() => proposeBaseline(editor, picked, false)}>Use as baseline…</button>`;
}

/** @param {{ editor: Editor, regimes: Regime[] }} props */
function MergeForm({ editor, regimes }) {
  const [chosen, choose] = useState({ absorbed: '', keeper: '' });
  /** @param {string} id */
  const regimeOf = id => regimes.find(({ cluster }) => String(cluster) === id);
  const [absorbed, keeper] = [regimeOf(chosen.absorbed), regimeOf(chosen.keeper)];
  const submit = () =>
    absorbed &&
    keeper &&
    editor.propose({
      title: `Merge ${labelOf(absorbed)} into ${labelOf(keeper)}`,
      verb: 'Merge',
      method: 'POST',
      route: '/merge',
      body: { clusters: [keeper.cluster, absorbed.cluster] },
    });
  /** @type {(id: 'absorbed' | 'keeper', label: string) => unknown} */
  const menu = (id, label) => html`
    <select id=${id} aria-label=${label} value=${regimeOf(chosen[id]) ? chosen[id] : ''} onChange=${withValue(value => choose({ ...chosen, [id]: value }))}>
      <option value="">Choose</option>
      ${regimes.map(regime => html`<option key=${keyOf(regime)} value=${regime.cluster}>${shortened(labelOf(regime), 30)}</option>`)}
    </select>`;
  return html`
    <form id="merge" class="bar" onSubmit=${onSubmit(submit)}>
      <span class="soft">Merge</span>${menu('absorbed', 'The regime to merge')}<span class="soft">into</span>${menu('keeper', 'The regime to keep')}
      <button disabled=${!absorbed || !keeper || absorbed === keeper}>Preview…</button>
    </form>`;
}
