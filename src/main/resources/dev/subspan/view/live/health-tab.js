// What the baseline is, how sensitive the watch is, and how the machine stands beside its peers.

import { useQuery } from '../core/query.js';
import { marked } from '../core/regimes.js';
import { towards } from '../core/view.js';
import { counted, deviationsInWords, joined, percent, shortened } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html, useState } from '../lib/preact.js';
import { isOdd, level } from '../parts/health.js';
import { service } from './api.js';
import { drawCondition, drawLevels, proposeBaseline } from './baseline-dialogs.js';
import { Dialog } from './dialog.js';
import { drawSignal, drawWait, usePast } from './past.js';

/** @import { Baseline, BaselinePreview, Fleet, Machine, Range } from '../types.js' */
/** @import { Editor } from './editor.js' */
/** @import { Page } from './machine.js' */

const REFRESH_MILLIS = 10_000;
const PEERS_SHOWN = 8;

/** @param {Page} page */
export function HealthTab(page) {
  const { name, api, editor, machine } = page;
  const past = usePast(page);
  const watched = page.stream.model.baseline;
  const query = useQuery(
    watched ? name : null,
    abort => /** @type {Promise<Baseline | { baseline: false }>} */ (api.get('/baseline', {}, abort)),
    page.refresh(REFRESH_MILLIS),
  );
  const baseline = query.data?.baseline ? query.data : undefined;
  /** @param {Range} picked */
  const actions = picked =>
    editor &&
    html`
    <button id="use-as-baseline" class="primary" type="button" onClick=${() => proposeBaseline(editor, picked, false)}>Use as baseline…</button>
    ${baseline && html`<button id="add-to-baseline" type="button" onClick=${() => proposeBaseline(editor, picked, true)}>Add to baseline…</button>`}`;
  return html`
    ${drawCondition(page, past.data)}
    <div class="columns">
      <section id="baseline-panel" class="panel">${baseline ? drawBaseline(baseline, page) : query.data || !watched ? drawNoBaseline(page) : drawWait(query)}</section>
      ${baseline && h(Sensitivity, { page, baseline })}
      ${machine && typeof machine.peerDeparture === 'number' && h(Peers, { page, machine })}
    </div>
    ${drawSignal(page, past, { baseline: baseline?.ranges, actions })}`;
}

/** @param {Page} page */
const drawNoBaseline = ({ editor, nav, range }) => html`
  <h2>No baseline yet</h2>
  <p>
    A baseline is a time in which the machine was healthy. Subspan tells you when it is no longer as it was then.
    ${editor && ' Drag across a healthy stretch of the signal below, with every regime in it.'}
  </p>
  ${editor && html`<button id="baseline" type="button" onClick=${() => proposeBaseline(editor, nav.view.picked ?? range, false)}>${nav.view.picked ? 'Use the picked stretch…' : 'Use the whole range on show…'}</button>`}`;

/**
 * @param {Baseline} baseline
 * @param {Page} page
 */
const drawBaseline = ({ fleet, ranges, setAt, samples, regimes, departingShare }, { clock, nav, editor }) => html`
  <div class="bar">
    <h2 class="grow">${fleet ? `Baseline of the fleet ${fleet}` : 'Baseline'}</h2>
    ${editor && !fleet && html`<button id="clear-baseline" type="button" onClick=${() => proposeClearing(editor)}>Clear…</button>`}
  </div>
  <ul class="lines">${ranges.map(range => html`<li><a href=${nav.href({ range, picked: null })}>${clock.span(range)}</a> (${clock.length(range.to - range.from)})</li>`)}</ul>
  <p class="soft">${joined([samples !== null && counted(samples, 'sample'), setAt !== null && `set ${clock.moment(setAt)}`]) || 'Its range was not recorded.'}</p>
  <ul class="legend" aria-label="Its regimes">${regimes.map(regime => html`<li>${marked(regime)} ${percent(regime.share)}</li>`)}</ul>
  ${departingShare !== null && html`<p>Checked on parts that it was not fitted to, ${percent(departingShare)} of its own samples depart.</p>`}`;

/** @param {Editor} editor */
const proposeClearing = editor =>
  editor.ask(({ page, close }) =>
    h(Dialog, {
      title: 'Clear the baseline',
      verb: 'Clear',
      close,
      content: html`<p>${page.name} will no longer be watched for departures from it.</p>`,
      confirm: () => editor.apply({ method: 'DELETE', route: '/baseline' }, 'The baseline is cleared.'),
    }),
  );

/** @param {{ page: Page, baseline: Baseline }} props */
function Sensitivity({ page: { api, clock, editor }, baseline }) {
  const query = useQuery(
    [baseline.ranges, baseline.samples],
    abort => /** @type {Promise<BaselinePreview>} */ (api.get('/baseline/preview', {}, abort)),
  );
  const [wanted, choose] = useState(/** @type {string | null} */ (null));
  const chosen = wanted ?? baseline.sensitivity;
  const save = () =>
    editor
      ?.apply({ method: 'PUT', route: '/baseline', body: { sensitivity: chosen } }, `The sensitivity is now ${chosen}.`)
      .then(() => choose(null), editor.fail);
  return html`
    <section id="sensitivity" class="panel">
      <div class="bar">
        <h2 class="grow">Sensitivity: ${baseline.sensitivity}</h2>
        ${editor && html`<button type="button" disabled=${chosen === baseline.sensitivity} onClick=${save}>Save</button>`}
      </div>
      ${drawWait(query)}
      <div aria-busy=${query.loading}>${query.data && drawLevels(query.data, { chosen, choose: editor ? choose : undefined, clock })}</div>
    </section>`;
}

/** @param {{ page: Page, machine: Machine }} props */
function Peers({ page: { name, nav, refresh }, machine }) {
  const { data } = useQuery(
    name,
    abort => /** @type {Promise<Fleet>} */ (service.get('fleet', {}, abort)),
    refresh(REFRESH_MILLIS),
  );
  const others = (data?.streams ?? []).filter(
    each => each.name !== name && each.fleet === machine.fleet && typeof each.peerDeparture === 'number',
  );
  /** @param {Machine} each */
  const departureOf = each => each.peerDeparture ?? 0;
  /** @param {Machine[]} machines */
  const oddestFirst = machines => d3.sort(machines, each => -departureOf(each));
  const shown = oddestFirst([machine, ...oddestFirst(others).slice(0, PEERS_SHOWN - 1)]);
  const top = Math.max(1.5, departureOf(shown[0]));
  return html`
    <section id="peers" class="panel">
      <h2>${isOdd(machine) ? 'Unlike' : 'Like'} its ${counted(others.length, 'peer')}</h2>
      ${isOdd(machine) && html`<p class="bad">${deviationsInWords(machine.peerChannels ?? [])}</p>`}
      <ul>
        ${shown.map(
          each => html`
          <li key=${each.name}>
            ${each === machine ? html`<b>${shortened(name, 30)}</b>` : html`<a href=${nav.href(towards(nav.view, each.name))}>${shortened(each.name, 30)}</a>`}
            <span class="phases"><i class=${isOdd(each) ? '' : 'usual'} style=${{ width: `${(100 * departureOf(each)) / top}%` }} /></span>
            <span class=${isOdd(each) ? 'bad' : 'soft'}>${level(departureOf(each))}</span>
          </li>`,
        )}
      </ul>
      <p class="hint">Above 1, a machine differs from the others in the same regime. This needs no baseline.</p>
    </section>`;
}
