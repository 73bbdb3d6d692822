// A stacked bar for each hour, shift, day or week.

import { pointerX, useWidth } from '../core/dom.js';
import { colourOf, keyOf, labelOf } from '../core/regimes.js';
import { HOUR, joined, lasting, MINUTE } from '../core/words.js';
import d3 from '../lib/d3.js';
import { html, useState } from '../lib/preact.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { EventOn } from '../core/dom.js' */
/** @import { Period, Regime } from '../types.js' */

const HEIGHT = 220;
const LEFT = 48;
const WIDEST_STEP = 260;
const LABEL_ROOM = 72;

/** @type {Record<string, string>} */
const PATTERNS = { hour: '%H:%M\n%a %-d %b', shift: '%H:%M\n%a %-d %b', day: '%a\n%-d %b', week: '%-d %b\n%Y' };

/**
 * @param {Regime} regime
 * @param {Period} period
 */
export const millisOf = (regime, period) =>
  period.regimes.find(each => keyOf(each) === keyOf(regime))?.totalMillis ?? 0;

/** @param {{ periods: Period[], regimes: Regime[], by: string, clock: Clock }} props */
export function UsageBars({ periods, regimes, by, clock }) {
  const { ref, width } = useWidth();
  const [pointed, setPointed] = useState(-1);
  const step = Math.min(WIDEST_STEP, Math.max(0, width - LEFT) / periods.length);
  const longest = d3.max(periods, period => period.end - period.start) ?? 1;
  const [unit, symbol] = longest > 2 * HOUR ? [HOUR, 'h'] : longest > 2 * MINUTE ? [MINUTE, 'min'] : [1000, 's'];
  const y = d3.scaleLinear([0, longest], [HEIGHT, 8]);
  const labelEvery = Math.ceil((LABEL_ROOM * (by === 'day' || by === 'week' ? 0.65 : 1)) / step);
  /** @param {PointerEvent & EventOn} event */
  const point = event => setPointed(Math.floor((pointerX(event) - LEFT) / step));
  /** @type {(period: Period, i: number) => unknown} */
  const drawBar = (period, i) => {
    const parts = [
      ...regimes.map(regime => ({ millis: millisOf(regime, period), fill: colourOf(regime.cluster) })),
      { millis: period.noDataMillis, fill: 'url(#no-data)' },
    ];
    const tops = d3.cumsum(parts, part => part.millis);
    const label =
      i % labelEvery === 0 && LEFT + (i + 0.5) * step < width - 20
        ? clock.format(period.start, PATTERNS[by]).split('\n')
        : [];
    return html`
      <g class=${periods[pointed] && i !== pointed ? 'period dim' : 'period'} transform="translate(${LEFT + i * step},0)">
        ${parts.map(({ millis, fill }, k) => millis > 0 && html`<rect x=${0.08 * step} width=${0.84 * step} y=${y(tops[k])} height=${HEIGHT - y(millis)} fill=${fill} />`)}
        ${label.map((line, k) => html`<text x=${step / 2} y=${HEIGHT + 16 + 13 * k} text-anchor="middle">${line}</text>`)}
      </g>`;
  };
  return html`
    <div id="usage-bars" class="chart" ref=${ref} role="img" aria-label="Usage by ${by}. The table below has the same figures."
      onPointerDown=${point} onPointerMove=${point}
      onPointerLeave=${(/** @type {PointerEvent} */ event) => event.pointerType === 'mouse' && setPointed(-1)}>
      <svg width=${width} height=${HEIGHT + 34}>
        <pattern id="no-data" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M3,0V6" /></pattern>
        ${d3.ticks(0, longest / unit, 5).map(
          tick => html`
          <path class="domain" d="M${LEFT},${y(tick * unit)}H${width}" />
          <text x=${LEFT - 6} y=${y(tick * unit)} dy="0.35em" text-anchor="end">${tick} ${symbol}</text>`,
        )}
        ${width > 0 && periods.map(drawBar)}
      </svg>
    </div>
    <p id="usage-readout" class="hint readout">${periods[pointed] ? describe(periods[pointed], clock) : 'Point at a bar, or tap it, to read it.'}</p>`;
}

/**
 * @param {Period} period
 * @param {Clock} clock
 */
function describe({ start, end, regimes, noDataMillis }, clock) {
  const parts = [
    ...regimes.map(use => `${labelOf(use)} ${lasting(use.totalMillis)}`),
    noDataMillis > 0 && `no data ${lasting(noDataMillis)}`,
  ];
  return `${clock.span({ from: start, to: end })}: ${joined(parts, ', ')}.`;
}
