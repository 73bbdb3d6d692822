// A lane for each regime, and under the lanes the outlier score, on one axis of samples.

import { pointerX, useWidth } from '../core/dom.js';
import { CROSS, colourOf, labelIn, NO_REGIME_COLOUR, shapeOf } from '../core/regimes.js';
import { brief, capitalised, channelNames, counted, joined, percent, shortened, whole } from '../core/words.js';
import d3 from '../lib/d3.js';
import { html, useState } from '../lib/preact.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { EventOn } from '../core/dom.js' */
/** @import { Span, Stream } from '../types.js' */
/** @typedef {import('d3').ScaleLinear<number, number>} Scale */
/** @typedef {{ id: number, label: string, shape: string | null, colour: string, count: (span: Span) => number }} Lane */

const SCORE_HEIGHT = 96;
const LANES_HEIGHT = 190;
const LETTER_WIDTH = 6.8;
const HINT =
  'A score above 1 is an outlier. Point at the chart, or use the arrow keys on it, to see the channels to blame.';

/** @param {{ stream: Stream, clock: Clock, highlight: (id: number | null) => void }} props */
export function Timeline({ stream, clock, highlight }) {
  const { ref, width } = useWidth();
  const [cursor, setCursor] = useState(/** @type {{ position: number, spoken: boolean } | null} */ (null));
  const spans = stream.history.timeline;
  const starts = spans.map(span => span.position);
  const index = cursor ? Math.max(0, d3.bisectRight(starts, cursor.position) - 1) : spans.length;
  const end = d3.max(spans, span => span.position + span.count) ?? 1;
  const x = d3.scaleLinear([starts[0] ?? 0, end], [width < 500 ? 98 : 132, width - 2]);
  /** @param {KeyboardEvent} event */
  const press = event => {
    const step = event.shiftKey ? 10 : 1;
    const next = { ArrowLeft: index - step, ArrowRight: index + step, Home: 0, End: spans.length }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    setCursor({ position: starts[Math.max(0, Math.min(spans.length - 1, next))], spoken: true });
  };
  /** @param {PointerEvent & EventOn} event */
  const point = event => setCursor({ position: x.invert(pointerX(event)), spoken: false });
  return html`
    <div id="timeline" class="chart" ref=${ref} tabindex="0" role="group"
      aria-label="Timeline of regimes and outlier score. The left and right arrows read it out."
      onKeyDown=${press} onPointerDown=${point} onPointerMove=${point} onBlur=${() => setCursor(null)}
      onPointerLeave=${(/** @type {PointerEvent} */ event) => event.pointerType === 'mouse' && setCursor(null)}>
      ${spans.length === 0 ? html`<p class="absent">No samples have come since this instance took the stream.</p>` : width > 0 && drawing(stream, x, spans[index], highlight)}
    </div>
    <p id="readout" class="hint" aria-live=${cursor?.spoken ? 'polite' : 'off'}>
      ${spans[index] ? describe(stream, spans[index], clock) : HINT}
    </p>`;
}

/**
 * @param {Stream} stream
 * @param {Scale} x
 * @param {Span | undefined} pointed
 * @param {(id: number | null) => void} highlight
 */
function drawing(stream, x, pointed, highlight) {
  const spans = stream.history.timeline;
  const lanes = lanesOf(stream);
  const [left, right] = x.range();
  const laneHeight = Math.max(16, Math.min(64, LANES_HEIGHT / lanes.length));
  const scoreTop = Math.max(LANES_HEIGHT, lanes.length * laneHeight) + 14;
  const bottom = scoreTop + SCORE_HEIGHT;
  const ticks = x.ticks((right - left) / 110).filter(tick => Number.isInteger(tick) && x(tick) < right - 26);
  return html`
    <svg width=${right + 2} height=${bottom + 24}>
      ${lanes.map(
        (lane, i) => html`
        <g transform="translate(0,${i * laneHeight})" data-cluster=${lane.id}
          onPointerEnter=${() => highlight(lane.id < 0 ? null : lane.id)} onPointerLeave=${() => highlight(null)}>
          ${drawLane(lane, spans, x, laneHeight - 3)}
        </g>`,
      )}
      <g transform="translate(0,${scoreTop})">${drawScore(spans, x)}</g>
      ${ticks.map(tick => html`<text x=${x(tick)} y=${bottom + 18} text-anchor="middle">${whole(tick)}</text>`)}
      <text y=${bottom + 18}>${stream.unit}</text>
      ${pointed && html`<path class="cursor" d="M${x(pointed.position + pointed.count / 2)},0V${bottom}" />`}
    </svg>`;
}

/**
 * @param {Stream} stream
 * @returns {Lane[]}
 */
function lanesOf({ model, history }) {
  const ids = new Set([
    ...model.clusters.filter(cluster => !cluster.retired).map(cluster => cluster.id),
    ...history.timeline.flatMap(span => span.shares.map(share => share.cluster)),
  ]);
  /** @type {Lane[]} */
  const lanes = d3.sort(ids).map(id => ({
    id,
    label: labelIn(model, id),
    shape: shapeOf(id, 60),
    colour: colourOf(id),
    count: span => span.shares.find(share => share.cluster === id)?.count ?? 0,
  }));
  if (history.timeline.some(span => span.warming > 0)) {
    lanes.push({ id: -1, label: 'Warming', shape: null, colour: NO_REGIME_COLOUR, count: span => span.warming });
  }
  return [...lanes, { id: -1, label: 'Outliers', shape: CROSS, colour: 'var(--bad)', count: span => span.outliers }];
}

/**
 * A bar for each span, up from one floor.
 * @param {Span[]} spans
 * @param {Scale} x
 * @param {number} floor
 * @param {(span: Span) => number} top
 */
const bars = (spans, x, floor, top) =>
  spans.map(span => `M${x(span.position)},${floor}V${top(span)}H${x(span.position + span.count)}V${floor}z`).join('');

/**
 * A cell is as tall as the lane's share of its span, and never too thin to see.
 * @param {Lane} lane
 * @param {Span[]} spans
 * @param {Scale} x
 * @param {number} height
 */
function drawLane(lane, spans, x, height) {
  const [left, right] = x.range();
  const filled = spans.filter(span => lane.count(span) > 0);
  return html`
    <rect class="lane" x=${left} width=${right - left} height=${height} />
    <path transform="translate(7,${height / 2})" d=${lane.shape} class=${lane.shape === CROSS ? 'cross' : ''} fill=${lane.colour} />
    <text class="label" x="19" y=${height / 2} dy="0.35em">${shortened(lane.label, Math.floor((left - 20) / LETTER_WIDTH))}</text>
    <path class="cells" style=${{ fill: lane.colour }}
      d=${bars(filled, x, height, span => height - Math.max(1, (height * lane.count(span)) / span.count))} />`;
}

/**
 * @param {Span[]} spans
 * @param {Scale} x
 */
function drawScore(spans, x) {
  const [left, right] = x.range();
  const top = Math.max(2, d3.max(spans, span => span.maxScore) ?? 0);
  const y = d3.scaleSymlog([0, top], [SCORE_HEIGHT, 0]).constant(0.5);
  /** @param {number} floor */
  const above = floor =>
    bars(
      spans.filter(span => span.maxScore > floor),
      x,
      y(floor),
      span => y(span.maxScore),
    );
  const mean = d3
    .line(
      (/** @type {Span} */ span) => x(span.position + span.count / 2),
      span => y(span.meanScore),
    )
    .defined(span => span.count > span.warming);
  const ticks = y(1) < SCORE_HEIGHT - 12 ? [0, 1, top] : [1, top];
  return html`
    <path class="cells highest" d=${above(0)} />
    <path class="cells beyond" d=${above(1)} />
    <path class="mean" d=${mean(spans)} />
    <path class="limit" d="M${left},${y(1)}H${right}" />
    ${ticks.map(tick => html`<text x=${left - 5} y=${y(tick)} dy="0.35em" text-anchor="end">${d3.format('.2~s')(tick)}</text>`)}
    <text class="label" y=${SCORE_HEIGHT / 2 - 12}>Score</text>
    <text y=${SCORE_HEIGHT / 2 + 4}>line: mean</text>
    <text y=${SCORE_HEIGHT / 2 + 18}>bars: highest</text>`;
}

/**
 * @param {Stream} stream
 * @param {Span} span
 * @param {Clock} clock
 */
function describe({ model, unit }, span, clock) {
  const shares = d3.sort(span.shares, share => -share.count).slice(0, 3);
  const parts = [
    ...shares.map(share => `${labelIn(model, share.cluster)} ${percent(share.count / span.count)}`),
    span.warming > 0 && `warming ${percent(span.warming / span.count)}`,
    span.outliers > 0 && counted(span.outliers, 'outlier'),
  ];
  const range =
    span.count === 1
      ? ` ${whole(span.position)}`
      : `s ${whole(span.position)} to ${whole(span.position + span.count - 1)}`;
  const time = span.time === null || !clock.timed ? '' : ` (${clock.moment(span.time)})`;
  const blame = span.blame.length > 0 ? `, mostly from ${channelNames(span.blame)}` : '';
  const score = span.count > span.warming ? ` Highest score ${brief(span.maxScore)}${blame}.` : '';
  return `${capitalised(unit)}${range}${time}: ${joined(parts, ', ')}.${score}`;
}
