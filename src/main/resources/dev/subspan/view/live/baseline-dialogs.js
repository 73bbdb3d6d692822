// Taking a baseline: from a stretch, or from the time of a repair.

import { withValue } from '../core/dom.js';
import { silencesOf } from '../core/past.js';
import { useQuery } from '../core/query.js';
import { capitalised, counted, percent } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html, useState } from '../lib/preact.js';
import { drawAlarm } from '../parts/health.js';
import { Dialog } from './dialog.js';
import { drawWait } from './past.js';
import { FIELD_PATTERN } from './range.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { BaselinePreview, Past, Range } from '../types.js' */
/** @import { Editor } from './editor.js' */
/** @import { Page } from './machine.js' */

/**
 * How often each sensitivity would have alarmed, and when.
 * @param {BaselinePreview} preview
 * @param {{ chosen: string, choose?: (sensitivity: string) => void, clock: Clock }} choice a viewer cannot choose
 */
export function drawLevels(preview, { chosen, choose, clock }) {
  const x = d3.scaleLinear([preview.from, preview.to], [0, 100]).clamp(true);
  return html`
    <fieldset class="levels">
      <legend>What each sensitivity would have done, ${clock.span(preview)}</legend>
      ${preview.levels.map(
        ({ sensitivity, alarms, share, periods }) => html`
        <label>
          <span>
            ${choose && html`<input type="radio" name="sensitivity" value=${sensitivity} checked=${sensitivity === chosen} onChange=${() => choose(sensitivity)} />`}
            <b>${capitalised(sensitivity)}</b>
          </span>
          <span>${alarms === 0 ? 'No alarm' : `${counted(alarms, 'alarm')}, ${percent(share)} of the samples`}</span>
          <span class="phases">${periods.map(({ from, to }) => html`<i title=${clock.span({ from, to: to ?? preview.to })} style=${{ left: `${x(from)}%`, width: `${x(to ?? preview.to) - x(from)}%` }} />`)}</span>
        </label>`,
      )}
    </fieldset>`;
}

/**
 * @param {Editor} editor
 * @param {Range} range
 * @param {boolean} add
 */
export const proposeBaseline = (editor, range, add) =>
  editor.ask(props => h(BaselineDialog, { ...props, editor, range, add }));

/** @param {{ page: Page, close: () => void, editor: Editor, range: Range, add: boolean }} props */
function BaselineDialog({ page: { name, api, clock, nav }, close, editor, range, add }) {
  const standing = useQuery(
    name,
    abort => /** @type {Promise<{ baseline: boolean, sensitivity?: string }>} */ (api.get('/baseline', {}, abort)),
  ).data;
  const query = useQuery(
    [range, add],
    abort => /** @type {Promise<BaselinePreview>} */ (api.get('/baseline/preview', { ...range, add }, abort)),
  );
  const [sensitivity, choose] = useState(/** @type {string | undefined} */ (undefined));
  const preview = query.data;
  const confirm = async () => {
    const words = `${add ? 'The baseline now also holds' : 'The baseline is now'} ${clock.span(range)}.`;
    await editor.apply({ method: 'PUT', route: '/baseline', body: { ...range, add, sensitivity } }, words);
    nav.adjust({ picked: null });
  };
  const content = html`
    <p id="effect">
      ${name} is taken to have been healthy from ${clock.span(range)} (${clock.length(range.to - range.from)}).
      ${standing?.baseline && (add ? ' This is added to its baseline.' : ' This replaces its baseline, and ends any alarm.')}
    </p>
    ${drawWait(query)}
    ${typeof preview?.departingShare === 'number' && html`<p>Checked on parts that it was not fitted to, ${percent(preview.departingShare)} of its own samples depart.</p>`}
    ${preview && drawLevels(preview, { chosen: sensitivity ?? standing?.sensitivity ?? 'normal', choose, clock })}`;
  const title = add ? 'Add this stretch to the baseline' : 'Use this stretch as the baseline';
  return h(Dialog, { title, verb: 'Save the baseline', close, content, confirm: preview ? confirm : null });
}

/**
 * The banner of a departure, with the way out of it.
 * @param {Page} page
 * @param {Past | undefined} past
 */
export function drawCondition({ machine, clock, editor, nav }, past) {
  if (!machine) return null;
  const repair = () => {
    // A machine is usually off while it is repaired.
    const stop =
      past &&
      silencesOf(past).findLast(({ from, to }) => from > (machine.departedSince ?? 0) && to <= (machine.last ?? 0));
    editor?.ask(props => h(RepairDialog, { ...props, editor, suggested: nav.view.picked?.from ?? stop?.to }));
  };
  const action = editor && html`<button id="repaired" type="button" onClick=${repair}>It has been repaired…</button>`;
  return drawAlarm({ ...machine, departed: machine.health === 'departed' }, clock, action);
}

/** @param {{ page: Page, close: () => void, editor: Editor, suggested: number | undefined }} props */
function RepairDialog({ page: { name, clock, nav }, close, editor, suggested }) {
  const [text, setText] = useState(suggested === undefined ? '' : clock.format(suggested + 999, FIELD_PATTERN));
  const confirm = async () => {
    const from = clock.instant(text);
    await editor.apply(
      { method: 'PUT', route: '/baseline', body: { from } },
      `The alarm has ended. The new baseline starts at ${clock.moment(from)}.`,
    );
    nav.adjust({ picked: null });
  };
  const content = html`
    <p>All that ${name} has done since the repair becomes its new baseline, and the alarm ends.</p>
    <label class="bar">
      Running again since
      <input id="repaired-at" type="datetime-local" step="1" required value=${text} onInput=${withValue(setText)} />
      <span class="soft">${clock.zone} time</span>
    </label>
    <p class="hint">Let it run through each of its regimes first. If a stretch is picked in the signal, its start is filled in here.</p>`;
  return h(Dialog, {
    title: 'It has been repaired',
    verb: 'Take a new baseline',
    close,
    content,
    confirm: text ? confirm : null,
  });
}
