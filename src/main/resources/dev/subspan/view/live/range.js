// The range of time on show, and the zone in which times are given.

import { BROWSER_ZONE, clockIn, isZone } from '../core/clock.js';
import { onSubmit, withValue } from '../core/dom.js';
import { DAY, HOUR, MINUTE } from '../core/words.js';
import { h, html, useMemo, useState } from '../lib/preact.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { Navigation, View } from '../core/view.js' */
/** @import { Machine, Range } from '../types.js' */
/** @import { Page } from './machine.js' */

export const FIELD_PATTERN = '%Y-%m-%dT%H:%M:%S';

const PRESETS = Object.entries({ '10 min': 10 * MINUTE, Hour: HOUR, Day: DAY, Week: 7 * DAY, Month: 30 * DAY });

/**
 * A range that follows the machine ends at its latest sample, however long ago that was, and starts no earlier than its first.
 * @param {View} view
 * @param {Machine | undefined} machine
 * @returns {Range}
 */
export function rangeOf(view, machine) {
  const to = (machine?.last ?? Date.now()) + 1;
  return view.range ?? { from: Math.min(to - 1, Math.max(to - (view.last ?? HOUR), machine?.first ?? 0)), to };
}

/**
 * Times are in the zone of the address, else in the service's, else in the browser's.
 * @param {View} view
 * @param {string | null | undefined} configured
 */
export function useClock({ tz }, configured) {
  return useMemo(() => clockIn([tz, configured].find(isZone) ?? BROWSER_ZONE), [tz, configured]);
}

/**
 * @param {Clock} clock
 * @param {string | null | undefined} configured
 * @param {Navigation} nav
 */
export const drawZone = (clock, configured, nav) => html`
  <select id="zone" aria-label="Time zone" value=${clock.zone} onChange=${withValue(tz => nav.adjust({ tz }))}>
    ${[...new Set([configured, BROWSER_ZONE, 'UTC', clock.zone])].filter(isZone).map(zone => html`<option key=${zone} value=${zone}>${zone} time</option>`)}
  </select>`;

/**
 * @param {Page} page
 * @param {string | null | undefined} configured the service's zone
 */
export function drawRangeBar(page, configured) {
  const { nav, range, clock, channels, toast } = page;
  const last = nav.view.range ? null : (nav.view.last ?? HOUR);
  const share = () => {
    nav.go({ range, ...(channels.length > 0 && { channels }), tz: clock.zone, paused: false });
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(location.href))
      .then(
        () => 'The link is copied.',
        () => 'The address bar now holds the link.',
      )
      .then(words => toast.say({ words }));
  };
  return html`
    <div id="range-bar" class="bar">
      <span id="presets" class="choice" role="group" aria-label="The last">
        ${PRESETS.map(
          ([words, millis]) => html`
          <button type="button" data-last=${millis} aria-pressed=${millis === last}
            onClick=${() => nav.go({ range: null, last: millis, picked: null, by: null })}>${words}</button>`,
        )}
      </span>
      ${h(RangeForm, { key: JSON.stringify([page.rangeKey, clock.zone]), page })}
      <span class="grow" />
      ${drawZone(clock, configured, nav)}
      <button id="share" type="button" onClick=${share}>Copy link</button>
    </div>`;
}

/**
 * The fields show the range until the user turns to them. Another range starts them afresh, by its key.
 * @param {{ page: Page }} props
 */
function RangeForm({ page: { range, clock, nav, toast } }) {
  const shown = { from: clock.format(range.from, FIELD_PATTERN), to: clock.format(range.to + 999, FIELD_PATTERN) };
  const [draft, setDraft] = useState(/** @type {(typeof shown & { typed?: boolean }) | null} */ (null));
  const fields = draft ?? shown;
  const submit = () => {
    const [from, to] = [clock.instant(fields.from), clock.instant(fields.to)];
    if (from < to) nav.go({ range: { from, to }, picked: null });
    else toast.say({ words: 'From must be before To.' });
  };
  /** @type {(end: 'from' | 'to', label: string) => unknown} */
  const field = (end, label) => html`
    <input id=${end} type="datetime-local" step="1" aria-label=${label} required value=${fields[end]}
      onFocus=${() => setDraft(fields)} onBlur=${() => draft?.typed || setDraft(null)}
      onInput=${withValue(text => setDraft({ ...fields, [end]: text, typed: true }))} />`;
  return html`<form id="range" class="bar" onSubmit=${onSubmit(submit)}>${field('from', 'From')}${field('to', 'To')}<button>Show</button></form>`;
}
