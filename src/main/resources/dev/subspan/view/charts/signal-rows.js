// The rows of the signal chart: the regimes, the departure and the channels, on one time axis.

import { usualStep } from '../core/past.js';
import { colourOf, labelOf } from '../core/regimes.js';
import { channelName, exact } from '../core/words.js';
import d3 from '../lib/d3.js';
import { html } from '../lib/preact.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { Interval, Past, Range } from '../types.js' */
/** @typedef {import('d3').ScaleLinear<number, number>} Scale */
/** @typedef {{ past: Past, silences: Range[], x: Scale, width: number }} Frame */
/** @typedef {{ time: number, low: number, high: number }} Value */

const ROW_HEIGHT = 68;
const MARKS_HEIGHT = 20;
const BAND_HEIGHT = 24;
const LETTER_WIDTH = 7;
const TICK_ROOM = 130;
const DOT_ROOM = 12;
const HELD_STEPS = 3;

/**
 * @param {Frame} frame
 * @param {{ channels: string[], clock: Clock, baseline: Range[] }} choice
 */
export function drawRows(frame, { channels, clock, baseline }) {
  const { times, departure } = frame.past.signal;
  const bands = bandsOf(frame);
  const departures = departure.map(({ time, value }) => ({ time, low: value, high: value }));
  return html`
    ${drawRegimes(frame, bands, baseline)}
    ${departure.length > 0 && drawRow(frame, bands, 'departure', 'Departure from the baseline (limit 1)', departures)}
    ${frame.past.signal.channels
      .filter(({ name }) => channels.includes(name))
      .map(({ name, min, max }) => {
        const values = times.map((time, i) => ({ time, low: min[i] ?? Number.NaN, high: max[i] ?? Number.NaN }));
        return drawRow(frame, bands, 'channel', channelName(name), values);
      })}
    ${drawAxis(frame, clock)}`;
}

/**
 * Rectangles of height 1, never too thin to see.
 * @param {Range[]} ranges
 * @param {Scale} x
 */
const blocks = (ranges, x) =>
  ranges
    .filter(({ from, to }) => x(to) > x(from))
    .map(
      ({ from, to }) =>
        `M${x(from).toFixed(1)},0h${Math.max(0.5, x(to) - x(from)).toFixed(1)}v1H${x(from).toFixed(1)}z`,
    )
    .join('');

/** @param {Interval} interval */
const rangeOf = interval => ({ from: interval.start, to: interval.end });

/**
 * What lies under every row, at height 1: one path for each regime, and one for the silences.
 * @param {Frame} frame
 */
function bandsOf({ past, silences, x }) {
  const byRegime = d3.groups(past.intervals, interval => interval.cluster);
  return {
    regimes: byRegime.map(([id, own]) => ({ id, path: blocks(own.map(rangeOf), x) })),
    silences: silences
      .map(({ from, to }) => ({ x: x(from), width: x(to) - x(from) }))
      .filter(({ width }) => width >= 0.2),
  };
}

/**
 * @param {ReturnType<typeof bandsOf>} bands
 * @param {number} height
 */
const drawBands = ({ regimes, silences }, height) => html`
  <g class="bands" transform="scale(1,${height})">${regimes.map(({ id, path }) => html`<path d=${path} fill=${colourOf(id)} />`)}</g>
  ${silences.map(({ x, width }) => html`<rect class="gap" x=${x} width=${width} height=${height} fill="url(#hatching)" />`)}`;

/**
 * @param {Frame} frame
 * @param {ReturnType<typeof bandsOf>} bands
 * @param {Range[]} baseline
 */
function drawRegimes({ past, silences, x, width }, bands, baseline) {
  /** @type {(range: Range, words: string, ink: string) => unknown} */
  const label = ({ from, to }, words, ink) =>
    LETTER_WIDTH * words.length + 8 < x(to) - x(from) &&
    html`<text class="name" x=${x(from) + 5} y=${BAND_HEIGHT / 2} dy="0.35em" style=${{ fill: ink }}>${words}</text>`;
  const names = past.intervals.map(interval => {
    if (x(interval.end) - x(interval.start) < 2 * LETTER_WIDTH) return null;
    const ink = d3.lab(colourOf(interval.cluster)).l > 52 ? '#000' : '#fff';
    return (
      label(rangeOf(interval), labelOf(interval), ink) ||
      (!interval.name && label(rangeOf(interval), `${interval.cluster}`, ink))
    );
  });
  const outliers = past.signal.outliers.map(
    ({ time, count }) => `M${x(time)},${MARKS_HEIGHT - 1}v${-Math.min(8, 3 + Math.log2(count))}`,
  );
  return html`
    <svg class="regimes" width=${width} height=${MARKS_HEIGHT + BAND_HEIGHT + 9}>
      <pattern id="hatching" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M3,0V6" /></pattern>
      <path class="outliers" d=${outliers.join('')} />
      ${past.signal.events.map(({ time, type }) => html`<path class="event ${type}" d="M${x(time)},9l-5,-9h10z" />`)}
      <g transform="translate(0,${MARKS_HEIGHT})">
        ${drawBands(bands, BAND_HEIGHT)}${names.filter(Boolean)}${silences.map(gap => label(gap, 'No data', 'var(--ink)'))}
      </g>
      <path class="taught" transform="translate(0,${MARKS_HEIGHT + BAND_HEIGHT + 1}) scale(1,3)" d=${blocks(past.signal.taught, x)} />
      <path class="baseline" transform="translate(0,${MARKS_HEIGHT + BAND_HEIGHT + 5}) scale(1,4)" d=${blocks(baseline, x)} />
    </svg>`;
}

/**
 * @param {Frame} frame
 * @param {ReturnType<typeof bandsOf>} bands
 * @param {'channel' | 'departure'} kind
 * @param {string} title
 * @param {Value[]} values
 */
function drawRow(frame, bands, kind, title, values) {
  const { past, x, width } = frame;
  const [left, right] = x.range();
  const known = values.filter(value => !Number.isNaN(value.low));
  const [low, high] = [d3.min(known, value => value.low) ?? 0, d3.max(known, value => value.high) ?? 1];
  const y = d3.scaleLinear(kind === 'departure' ? [0, Math.max(1.5, high)] : [low, high], [ROW_HEIGHT - 6, 6]);
  const area = d3
    .area(
      (/** @type {Value} */ value) => x(value.time),
      value => y(value.low),
      value => y(value.high),
    )
    .defined(value => !Number.isNaN(value.low))
    .curve(past.signal.thinned ? d3.curveStepAfter : d3.curveLinear);
  const dots = DOT_ROOM * known.length < right - left && !past.signal.thinned ? known : [];
  const departed = past.signal.events
    .filter(event => event.type === 'departed')
    .map(({ time }) => `M${x(time)},0V${ROW_HEIGHT}`);
  return html`
    <div class="row ${kind}">
      <h3 style=${{ marginLeft: `${left}px` }}>${title}</h3>
      <svg width=${width} height=${ROW_HEIGHT}>
        ${drawBands(bands, ROW_HEIGHT)}
        ${known.length > 0 && ticksOf(y).map(tick => html`<text x=${left - 6} y=${y(tick)} dy="0.35em" text-anchor="end">${tickInWords(tick)}</text>`)}
        <path class="values" d=${area(brokenAt(frame.silences, values))} />
        <path class="dots" d=${dots.map(value => `M${x(value.time)},${y(value.low)}h0`).join('')} />
        <path class="limit" d=${departed.join('') + (kind === 'departure' ? `M${left},${y(1)}H${right}` : '')} />
      </svg>
    </div>`;
}

/** @param {Scale} y */
const ticksOf = y => (y.ticks(2).length > 1 ? y.ticks(2) : y.ticks(4));

/** @param {number} tick */
export const tickInWords = tick => (exact(tick).length > 7 ? d3.format('.4~s')(tick) : exact(tick));

/**
 * Breaks the line at each silence. A value holds until the next, so a long wait for that is drawn level.
 * @param {Range[]} silences
 * @param {Value[]} values
 */
function brokenAt(silences, values) {
  const starts = silences.map(silence => silence.from);
  const step = usualStep(values.map(value => value.time));
  return values.flatMap((value, i) => {
    const next = values[i + 1]?.time ?? value.time;
    const silent = starts[d3.bisectLeft(starts, value.time)];
    if (silent < next) return [value, { ...value, time: silent }, { time: silent, low: Number.NaN, high: Number.NaN }];
    return next - value.time > HELD_STEPS * step ? [value, { ...value, time: next }] : [value];
  });
}

/**
 * @param {Frame} frame
 * @param {Clock} clock
 */
export function drawAxis({ past, x, width }, clock) {
  const [left, right] = x.range();
  const ticks = clock
    .ticks(past.range, Math.max(2, (right - left) / TICK_ROOM))
    .filter(({ time }) => x(time) < right - 28);
  return html`
    <svg class="axis" width=${width} height="34">
      ${ticks.map(
        ({ time, label }) => html`
        <g transform="translate(${x(time)},0)" text-anchor="middle">
          <path class="domain" d="M0,0V5" />${label.split('\n').map((line, i) => html`<text y=${17 + 13 * i}>${line}</text>`)}
        </g>`,
      )}
    </svg>`;
}
