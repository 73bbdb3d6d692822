// One cycle's signal over the usual band of the others, by the time since each began.

import { useWidth } from '../core/dom.js';
import { colourOf, labelOf } from '../core/regimes.js';
import { channelName, HOUR, MINUTE } from '../core/words.js';
import d3 from '../lib/d3.js';
import { html } from '../lib/preact.js';
import { tickInWords } from './signal-rows.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { Cycle, Signal } from '../types.js' */
/** @typedef {{ cycle: Cycle, signal: Signal }} Run */
/** @typedef {{ elapsed: number, low: number, high: number }} Level */

const ROW_HEIGHT = 90;
const LEFT = 52;
const STEPS = 200;
const LEFT_OUT = 0.1;

/** @param {Cycle} cycle */
export const lengthOf = cycle => cycle.end - cycle.start;

/**
 * A cycle's phases side by side. The full width is the given length.
 * @param {Cycle} cycle
 * @param {number} longest
 * @param {Clock} clock
 */
export const drawPhases = (cycle, longest, clock) => html`
  <div class="phases" role="img" aria-label=${cycle.phases.map(phase => `${labelOf(phase)} ${clock.length(phase.millis)}`).join(', ')}>
    ${cycle.phases.map(
      phase => html`
      <i title="${labelOf(phase)}: ${clock.length(phase.millis)}"
        style=${{ left: `${(100 * (phase.start - cycle.start)) / longest}%`, width: `${(100 * phase.millis) / longest}%`, background: colourOf(phase.cluster) }} />`,
    )}
  </div>`;

/** @param {{ own: Run, others: Run[], channels: string[], clock: Clock }} props */
export function CycleBand({ own, others, channels, clock }) {
  const { ref, width } = useWidth();
  const usual = d3.sort(others, run => lengthOf(run.cycle))[(others.length - 1) >> 1]?.cycle;
  const longest = Math.max(lengthOf(own.cycle), usual ? lengthOf(usual) : 1);
  const x = d3.scaleLinear([0, longest], [LEFT, width]);
  const [unit, symbol] = !clock.timed
    ? [1, '']
    : longest > 4 * HOUR
      ? [HOUR, ' h']
      : longest > 4 * MINUTE
        ? [MINUTE, ' min']
        : [1000, ' s'];
  const ticks = d3.ticks(0, longest / unit, Math.max(2, width / 130)).filter(tick => x(tick * unit) < width - 20);
  const steps = d3.range(STEPS).map(i => (i * longest) / STEPS);
  /** @param {string} name */
  const drawRow = name => {
    const line = steps.map(elapsed => levelOf(own, name, elapsed));
    const band = steps.map(elapsed => usualLevel(others, name, elapsed));
    const all = [...line, ...band];
    const y = d3.scaleLinear(
      [d3.min(all, level => level.low) ?? 0, d3.max(all, level => level.high) ?? 1],
      [ROW_HEIGHT - 6, 6],
    );
    const area = d3
      .area(
        (/** @type {Level} */ level) => x(level.elapsed),
        level => y(level.low),
        level => y(level.high),
      )
      .defined(level => !Number.isNaN(level.low));
    return html`
      <h3 style=${{ marginLeft: LEFT }}>${channelName(name)}</h3>
      <svg width=${width} height=${ROW_HEIGHT}>
        <rect class="lane" x=${LEFT} width=${width - LEFT} height=${ROW_HEIGHT} />
        ${y.ticks(3).map(tick => html`<text x=${LEFT - 6} y=${y(tick)} dy="0.35em" text-anchor="end">${tickInWords(tick)}</text>`)}
        <path class="usual" d=${area(band)} /><path class="values" d=${area(line)} />
      </svg>`;
  };
  return html`
    <div id="cycle-band" class="chart" ref=${ref}>
      <div class="strips" style=${{ gridTemplateColumns: `${LEFT}px 1fr` }}>
        <span>This</span>${drawPhases(own.cycle, longest, clock)}
        ${usual && html`<span>Usual</span>${drawPhases(usual, longest, clock)}`}
      </div>
      ${width > LEFT && channels.map(drawRow)}
      <svg width=${width} height="18">${ticks.map(tick => html`<text x=${x(tick * unit)} y="14" text-anchor="middle">${tickInWords(tick)}${symbol}</text>`)}</svg>
    </div>`;
}

/**
 * @param {Run} run
 * @param {string} name
 * @param {number} elapsed
 * @returns {Level}
 */
function levelOf({ cycle, signal }, name, elapsed) {
  const time = cycle.start + elapsed;
  const hasData = cycle.phases.some(phase => phase.start <= time && time < phase.start + phase.millis);
  const channel = hasData ? signal.channels.find(each => each.name === name) : undefined;
  const point = Math.max(0, d3.bisectRight(signal.times, time) - 1);
  return { elapsed, low: channel?.min[point] ?? Number.NaN, high: channel?.max[point] ?? Number.NaN };
}

/**
 * The band ends where most of the others have.
 * @param {Run[]} others
 * @param {string} name
 * @param {number} elapsed
 * @returns {Level}
 */
function usualLevel(others, name, elapsed) {
  const levels = others.map(run => levelOf(run, name, elapsed)).filter(level => !Number.isNaN(level.low));
  const enough = 2 * levels.length >= others.length ? levels : [];
  return {
    elapsed,
    low: d3.quantile(enough, LEFT_OUT, level => level.low) ?? Number.NaN,
    high: d3.quantile(enough, 1 - LEFT_OUT, level => level.high) ?? Number.NaN,
  };
}
