import { withValue } from '../core/dom.js';
import { useQuery } from '../core/query.js';
import { labelIn } from '../core/regimes.js';
import { shortened } from '../core/words.js';
import { html } from '../lib/preact.js';
import { drawCycles } from '../parts/cycles.js';
import { drawWait } from './past.js';

/** @import { Cycles, Range, Signal } from '../types.js' */
/** @import { Page } from './machine.js' */

const REFRESH_MILLIS = 10_000;
const POINTS = 200;

/** @param {Page} page */
export function CyclesTab({ name, api, nav, stream: { model }, clock, range, rangeKey, channels, refresh, toast }) {
  const { start } = nav.view;
  const query = useQuery(
    [rangeKey, start],
    abort => /** @type {Promise<Cycles>} */ (api.get('/cycles', { ...range, start }, abort)),
    refresh(REFRESH_MILLIS),
  );
  const startChoice = html`
    <label class="soft">
      ${'Start at '}
      <select id="cycle-start" value=${start ?? ''} onChange=${withValue(id => nav.go({ start: id === '' ? null : Number(id), cycle: null }))}>
        <option value="">The most regular</option>
        ${model.clusters.map(({ id }) => html`<option key=${id} value=${id}>${shortened(labelIn(model, id), 30)}</option>`)}
      </select>
    </label>`;
  /** @type {(of: Range, abort: AbortSignal) => Promise<Signal>} */
  const signalOf = (of, abort) => api.get('/signal', { ...of, to: of.to - 1, points: POINTS }, abort);
  const save = () => api.save('/cycles', { ...range, start }, `${name}-cycles`).catch(toast.fail);
  const found = query.data ?? { start: null, startName: null, cycles: [], note: null };
  return html`
    ${query.error && drawWait(query)}
    <div aria-busy=${query.loading}>${drawCycles({ found, clock, nav, channels, signalOf, save, startChoice })}</div>`;
}
