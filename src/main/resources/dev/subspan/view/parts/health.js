// A machine's health in words: since when, what, and how fast.

import { brief, channelName, counted, deviationInWords, deviationsInWords, joined, roughly } from '../core/words.js';
import { html } from '../lib/preact.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { ComponentChildren } from '../lib/preact.js' */
/** @import { Condition, Machine, Trend } from '../types.js' */
/** @import { Fact } from './facts.js' */

/**
 * To one decimal, but never rounded onto the other side of the limit.
 * @param {number} value
 */
export const level = value =>
  value >= 100 ? brief(value) : ((value > 1 ? Math.ceil : Math.floor)(10 * value) / 10).toFixed(1);

/** @param {Machine} machine */
export const isOdd = machine => (machine.peerDeparture ?? 0) > 1;

/**
 * @param {Machine} machine
 * @param {Clock} clock
 * @returns {Fact}
 */
export function healthFact(machine, clock) {
  const { health, departure, departedSince, channels, quiet, lastSeen, trend } = machine;
  const term = 'Health';
  const silence = quiet && lastSeen !== null ? `nothing for ${roughly(Date.now() - lastSeen)}` : '';
  if (health === 'departed') {
    const since = typeof departedSince === 'number' && `since ${clock.moment(departedSince)}`;
    return {
      term,
      value: 'Departed',
      tone: 'bad',
      detail: joined([since, deviationsInWords(channels.slice(0, 1)), silence], '; '),
    };
  }
  if (health === 'quiet') return { term, value: 'Quiet', tone: 'bad', detail: silence };
  if (health === 'outliers')
    return { term, value: 'Many outliers', tone: 'bad', detail: 'its latest samples fit no regime' };
  if (isOdd(machine))
    return {
      term,
      value: 'Unlike its peers',
      tone: 'bad',
      detail: deviationsInWords(machine.peerChannels?.slice(0, 1) ?? []),
    };
  if (health === 'unwatched') return { term, value: 'No baseline', detail: 'set one to watch for wear' };
  const left = trend && timeToLimit(trend);
  const detail = joined(
    [departure !== null && `departure ${level(departure)}`, left && `limit in about ${left.likely}`],
    '; ',
  );
  return { term, value: 'Healthy', tone: 'good', detail };
}

/** @param {Trend} trend */
export function timeToLimit({ millisToLimit, samplesToLimit }) {
  const estimate = millisToLimit ?? samplesToLimit;
  /** @param {number} length */
  const inWords = length => (millisToLimit ? roughly(length) : counted(Math.round(length), 'sample'));
  if (!estimate) return null;
  const { likely, least, most } = estimate;
  return {
    likely: inWords(likely),
    bounds: Number.isFinite(most) ? `${inWords(least)} to ${inWords(most)}` : `${inWords(least)} or more`,
  };
}

/** @param {Trend} trend */
export function trendInWords(trend) {
  const rate = trend.perHour ?? 1000 * trend.perSample;
  const left = timeToLimit(trend);
  const pace = `${channelName(trend.channel)} is ${rate > 0 ? 'rising' : 'falling'} by ${brief(Math.abs(rate), 2)} ${trend.perHour === null ? 'in 1,000 samples' : 'an hour'}.`;
  return left ? `${pace} At that rate it reaches its limit in about ${left.likely} (${left.bounds}).` : pace;
}

/**
 * The banner of a machine that has departed from its baseline, or is on its way to.
 * @param {Condition} condition
 * @param {Clock} clock
 * @param {ComponentChildren} [action]
 */
export function drawAlarm({ departed, departedSince, channels, trend }, clock, action) {
  if (!departed)
    return trend && timeToLimit(trend) && html`<p id="trend" class="banner warn">${trendInWords(trend)}</p>`;
  return html`
    <div id="alarm" class="banner bar">
      <div class="grow">
        <b>Departed from its baseline${typeof departedSince === 'number' && ` since ${clock.moment(departedSince)}`}</b>
        <ul aria-label="The latest values">${channels.map(channel => html`<li>${deviationInWords(channel)}</li>`)}</ul>
        ${trend && html`<p>${trendInWords(trend)}</p>`}
      </div>
      ${action}
    </div>`;
}
