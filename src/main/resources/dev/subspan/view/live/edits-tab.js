// Who changed what, and when.

import { useQuery } from '../core/query.js';
import { joined } from '../core/words.js';
import { html } from '../lib/preact.js';
import { drawWait } from './past.js';

/** @import { Edit } from '../types.js' */
/** @import { Page } from './machine.js' */

const REFRESH_MILLIS = 5000;

/** @param {Page} page */
export function EditsTab(page) {
  const query = useQuery(
    page.name,
    abort => /** @type {Promise<{ edits: Edit[] }>} */ (page.api.get('/edits', {}, abort)),
    page.refresh(REFRESH_MILLIS),
  );
  const edits = query.data?.edits;
  return html`
    <section class="panel">
      <div class="bar"><h2 class="grow">Edits</h2><span class="soft">${page.clock.zone} time</span></div>
      ${drawWait(query)}
      ${edits?.length === 0 && html`<p class="absent">Nobody has edited this machine. Names, taught stretches, merges and baselines will be listed here.</p>`}
      <ol id="edits">${edits?.map(edit => drawEdit(edit, page))}</ol>
    </section>`;
}

/**
 * @param {Edit} edit
 * @param {Page} page
 */
function drawEdit({ id, at, by, summary, from, to, undone, undoneAt, undoneBy }, { clock, nav, editor }) {
  /** @type {(time: number | null, who: string | null) => string} */
  const when = (time, who) => joined([time && clock.moment(time), who && `by ${who}`], ' ');
  const picked = from !== null && to !== null && from < to && { from, to };
  const undo = () =>
    editor?.propose({ title: `Undo: ${summary}`, verb: 'Undo', method: 'DELETE', route: `/edits/${id}` });
  return html`
    <li key=${id} class=${undone ? 'bar undone' : 'bar'}>
      <div class="grow"><b>${summary}</b><small>${joined([when(at, by), undone && `undone ${when(undoneAt, undoneBy)}`])}</small></div>
      ${picked && html`<a href=${nav.href({ tab: null, picked, range: { from: 2 * from - to, to: 2 * to - from } })}>Show the stretch</a>`}
      ${editor && !undone && html`<button type="button" onClick=${undo}>Undo…</button>`}
    </li>`;
}
