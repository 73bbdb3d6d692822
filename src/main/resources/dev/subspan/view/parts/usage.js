// How long each regime lasted: in all, and in each hour, shift, day or week.

import { millisOf, UsageBars } from '../charts/usage-bars.js';
import { marked, noDataMark } from '../core/regimes.js';
import { capitalised, counted, DAY, HOUR, percent, sentence, whole } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html } from '../lib/preact.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { Navigation } from '../core/view.js' */
/** @import { Period, Range, Totals, Usage, Use } from '../types.js' */

const PERIODS = ['hour', 'shift', 'day', 'week'];
const MOST_BARS = 750;

/**
 * The periods of which a range has few enough to draw.
 * @param {Range} range
 */
export const periodsOf = ({ from, to }) => PERIODS.slice(d3.bisectLeft([HOUR, 8 * HOUR, DAY], (to - from) / MOST_BARS));

/**
 * The period that gives a readable number of bars.
 * @param {Range} range
 */
export const periodFor = ({ from, to }) => PERIODS[d3.bisectLeft([1.5 * DAY, 4 * DAY, 100 * DAY], to - from)];

/** @param {number} millis */
const hours = millis => d3.format(',.2f')(millis / HOUR);

/**
 * @param {Use} use
 * @param {Clock} clock
 */
export const visitsInWords = ({ totalMillis, visits, medianMillis }, clock) =>
  `${clock.length(totalMillis)} in ${counted(visits, 'visit')}${visits > 1 ? `, usually ${clock.length(medianMillis)}` : ''}`;

/**
 * @param {object} props
 * @param {Usage | undefined} props.usage
 * @param {string | null} props.by the period of `usage`
 * @param {string[]} props.choices
 * @param {Clock} props.clock
 * @param {Navigation} props.nav
 * @param {(by: string | null) => void} props.save exports the totals, or the periods
 */
export function drawUsage({ usage, by, choices, clock, nav, save }) {
  const periods = usage?.periods ?? [];
  const regimes = d3.sort(usage?.regimes ?? [], use => use.cluster);
  return html`
    <section id="usage" class="panel">
      <div class="bar">
        <h2 class="grow">Usage</h2>
        <button id="usage-csv" type="button" onClick=${() => save(null)}>Export CSV</button>
      </div>
      ${usage?.note && html`<p class="banner calm">${sentence(usage.note)}</p>`}
      ${usage && drawTotals(usage, clock)}
    </section>
    ${
      by &&
      html`
      <section id="periods" class="panel">
        <div class="bar">
          <h2>By</h2>
          <span class="choice" role="group" aria-label="Period">
            ${choices.map(each => html`<button type="button" data-by=${each} aria-pressed=${each === by} onClick=${() => nav.go({ by: each })}>${capitalised(each)}</button>`)}
          </span>
          <span class="soft grow">in ${clock.zone} time</span>
          <button id="periods-csv" type="button" onClick=${() => save(by)}>Export CSV</button>
        </div>
        ${periods.length > 0 && [h(UsageBars, { periods, regimes, by, clock }), drawPeriods(periods, regimes, clock)]}
      </section>`
    }`;
}

/**
 * @param {Totals} totals
 * @param {Clock} clock
 */
function drawTotals({ regimes, noDataMillis }, clock) {
  const total = d3.sum(regimes, use => use.totalMillis) + noDataMillis;
  const { timed } = clock;
  const inHours = timed && total >= HOUR;
  /** @param {number} millis */
  const length = millis =>
    html`<td>${clock.length(millis)}</td>${inHours && html`<td class="wide">${hours(millis)}</td>`}`;
  const moves = regimes.some(use => use.distance !== undefined);
  /** @param {number | undefined} distance */
  const far = distance => moves && html`<td>${distance === undefined ? '' : whole(Math.round(distance))}</td>`;
  return html`
    <div class="scroll">
      <table>
        <thead>
          <tr>
            <th>Regime</th><th>${timed ? 'Time' : 'Length'}</th>${inHours && html`<th class="wide">Hours</th>`}
            <th>Share</th><th>Visits</th><th class="wide">Usual visit</th>${moves && html`<th>Distance</th>`}
          </tr>
        </thead>
        <tbody>
          ${regimes.map(
            use => html`
            <tr>
              <th>${marked(use)}</th>${length(use.totalMillis)}<td>${percent(use.share)}</td>
              <td>${whole(use.visits)}</td><td class="wide">${clock.length(use.medianMillis)}</td>${far(use.distance)}
            </tr>`,
          )}
          <tr><th>${noDataMark()}</th>${length(noDataMillis)}<td /><td /><td class="wide" />${far(undefined)}</tr>
        </tbody>
        <tfoot><tr><th>In all</th>${length(total)}<td /><td /><td class="wide" />${far(d3.sum(regimes, use => use.distance))}</tr></tfoot>
      </table>
    </div>
    ${moves && html`<p class="hint">Distances are in metres, or in the unit of x and y.</p>`}
    ${noDataMillis > 0 && regimes.length > 0 && html`<p class="hint">Shares are of the time with data.</p>`}`;
}

/**
 * @param {Period[]} periods
 * @param {Use[]} regimes
 * @param {Clock} clock
 */
function drawPeriods(periods, regimes, clock) {
  /** @param {number} millis */
  const cell = millis => html`<td>${millis > 0 ? clock.length(millis) : '–'}</td>`;
  return html`
    <div class="scroll" tabindex="0" role="group" aria-label="Time in each period">
      <table>
        <thead><tr><th>From</th>${regimes.map(use => html`<th>${marked(use)}</th>`)}<th>${noDataMark()}</th></tr></thead>
        <tbody>
          ${periods.map(
            period => html`
            <tr>
              <th>${clock.format(period.start, '%a %-d %b %Y, %H:%M')}</th>
              ${regimes.map(use => cell(millisOf(use, period)))}${cell(period.noDataMillis)}
            </tr>`,
          )}
        </tbody>
      </table>
    </div>`;
}
