import { useQuery } from '../core/query.js';
import { joined } from '../core/words.js';
import { html } from '../lib/preact.js';
import { drawUsage, periodFor, periodsOf } from '../parts/usage.js';
import { drawWait } from './past.js';

/** @import { Usage } from '../types.js' */
/** @import { Page } from './machine.js' */

const REFRESH_MILLIS = 5000;

/** @param {Page} page */
export function UsageTab({ name, api, nav, clock, range, rangeKey, refresh, toast }) {
  const choices = periodsOf(range);
  const by = choices.find(each => each === nav.view.by) ?? periodFor(range);
  const tz = clock.zone;
  const query = useQuery(
    [rangeKey, by, tz],
    async abort => ({ range, usage: /** @type {Usage} */ (await api.get('/usage', { ...range, by, tz }, abort)) }),
    refresh(REFRESH_MILLIS),
  );
  // A range that follows the latest sample has moved since the table was drawn, and the file is to agree with the table.
  const exported = query.loading ? range : (query.data?.range ?? range);
  /** @param {string | null} period */
  const save = period =>
    api
      .save('/usage', { ...exported, by: period, tz }, joined([name, 'usage', period && `by-${period}`], '-'))
      .catch(toast.fail);
  return html`
    ${query.error && drawWait(query)}
    <div class="stack" aria-busy=${query.loading}>${drawUsage({ usage: query.data?.usage, by, choices, clock, nav, save })}</div>`;
}
