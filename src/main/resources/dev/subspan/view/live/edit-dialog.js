// What an edit would do: in words, in hours, and as the typical signals of the regimes that it touches.

import { drawTypical, extentOf } from '../charts/typical.js';
import { useQuery } from '../core/query.js';
import { colourOf, marked } from '../core/regimes.js';
import { lasting, sentence } from '../core/words.js';
import { h, html } from '../lib/preact.js';
import { Dialog } from './dialog.js';
import { drawWait, loadTypical } from './past.js';

/** @import { Preview, Signal } from '../types.js' */
/** @import { Editor, Proposal } from './editor.js' */
/** @import { Page } from './machine.js' */

const CHANNELS_SHOWN = 3;
const PICKED_POINTS = 240;

/** @param {{ page: Page, close: () => void, proposal: Proposal, apply: Editor['apply'] }} props */
export function EditDialog({ page, close, proposal, apply }) {
  const { title, verb, method, route, body, picked } = proposal;
  const query = useQuery(
    proposal,
    abort => /** @type {Promise<Preview>} */ (page.api.call(method, route, { body, abort, query: { dryRun: true } })),
  );
  const preview = query.data;
  const confirm = async () => {
    await apply(proposal);
    if (picked) page.nav.adjust({ picked: null });
  };
  const content = html`
    <p class="soft">On ${page.name}${picked && `, ${page.clock.span(picked)}`}</p>
    ${drawWait(query)}
    ${preview?.warning && html`<p id="warning" class="banner warn">${sentence(preview.warning)}</p>`}
    ${preview && html`<p id="effect">${preview.effect}</p>${h(Comparison, { page, proposal, regimes: preview.regimes.filter(regime => !picked || regime.beforeMillis > 0) })}`}`;
  return h(Dialog, { title, verb, close, content, confirm: preview ? confirm : null });
}

/**
 * Each channel has one scale in all the columns.
 * @param {{ page: Page, proposal: Proposal, regimes: Preview['regimes'] }} props
 */
function Comparison({ page: { api, channels }, proposal: { picked }, regimes }) {
  const { data: signals = [] } = useQuery([picked, regimes], abort =>
    Promise.all([
      picked &&
        /** @type {Promise<Signal>} */ (
          api.get('/signal', { ...picked, to: picked.to - 1, points: PICKED_POINTS }, abort)
        ).catch(() => undefined),
      ...regimes.map(regime => (regime.beforeMillis > 0 ? loadTypical(api, regime, abort) : undefined)),
    ]),
  );
  const names = channels.length > 0 ? channels : (signals.find(Boolean)?.channels.map(channel => channel.name) ?? []);
  /** @type {(signal: Signal | undefined, colour: string) => unknown} */
  const pictures = (signal, colour) =>
    names.slice(0, CHANNELS_SHOWN).map(name => drawTypical(signal, name, { colour, scale: extentOf(signals, name) }));
  return html`
    <div id="comparison">
      ${picked && html`<section><h3>This stretch</h3><p>${lasting(picked.to - picked.from)}</p>${pictures(signals[0], 'currentColor')}</section>`}
      ${regimes.map(
        (regime, i) => html`
        <section>
          <h3>${marked(regime)}</h3>
          <p>${regime.beforeMillis > 0 ? lasting(regime.beforeMillis) : 'New'} → <b>${regime.afterMillis > 0 ? lasting(regime.afterMillis) : 'none'}</b></p>
          ${pictures(signals[i + 1], colourOf(regime.cluster))}
        </section>`,
      )}
    </div>`;
}
