// The picture beside the timeline: samples on their two principal axes, or a tracking stream's tracks.

import { useWidth } from '../core/dom.js';
import { CROSS, colourOf, shapeOf } from '../core/regimes.js';
import { channelNames, shortened } from '../core/words.js';
import d3 from '../lib/d3.js';
import { html } from '../lib/preact.js';

/** @import { Point, Projection, Recent, Track } from '../types.js' */
/** @typedef {{ width: number, height: number, highlighted: number | null }} Frame */

const HEIGHT = 324;
const LABEL_REACH = 56;

/** @param {{ history: Recent, highlighted: number | null }} props */
export function Plane({ history: { tracks, projection }, highlighted }) {
  const { ref, width } = useWidth();
  const frame = { width, height: Math.min(width, HEIGHT), highlighted };
  const ofTracks = tracks.length > 0;
  const picture = () => html`
    <svg width=${width} height=${frame.height}>${ofTracks ? drawTracks(tracks, frame) : drawProjection(projection, frame)}</svg>`;
  return html`
    <section class="panel">
      <h2 id="plane-title">${ofTracks ? 'Tracks by motion' : 'Samples in two dimensions'}</h2>
      <div id="plane" class="chart" ref=${ref} role="img" aria-labelledby="plane-title plane-hint">
        ${ofTracks || projection.points.length > 0 ? width > 0 && picture() : html`<p class="absent">Too few samples to draw.</p>`}
      </div>
      <p id="plane-hint" class="hint">
        ${ofTracks ? 'Tracks of one colour move together. The mark is the latest place.' : 'Regimes that overlap here can lie far apart in other directions.'}
        ${' A cross is an outlier.'}
      </p>
    </section>`;
}

/** @param {number[]} values */
const extent = values => [d3.min(values) ?? 0, d3.max(values) ?? 1];

/**
 * @param {Frame} frame
 * @param {number} cluster
 */
const fading = ({ highlighted }, cluster) => (highlighted === null || highlighted === cluster ? '' : 'faded');

/**
 * @param {Point | Track} item
 * @param {number[]} place
 * @param {number} area
 * @param {Frame} frame
 */
const drawMark = ({ cluster, outlier }, place, area, frame) => html`
  <path data-cluster=${cluster} transform="translate(${place})" class="${outlier ? 'cross' : ''} ${fading(frame, cluster)}"
    d=${outlier ? CROSS : shapeOf(cluster, area)} fill=${colourOf(cluster)} fill-opacity="0.75" />`;

/**
 * @param {Projection} projection
 * @param {Frame} frame
 */
function drawProjection({ points, xChannels, yChannels }, frame) {
  const { width, height } = frame;
  const x = d3.scaleLinear(extent(points.map(point => point.x)), [32, width - 12]);
  const y = d3.scaleLinear(extent(points.map(point => point.y)), [height - 32, 24]);
  const placed = points.map(point => ({ ...point, x: x(point.x), y: y(point.y) }));
  /** @type {(channels: string[], room: number) => string} */
  const caption = (channels, room) =>
    channels.length > 0 ? shortened(`led by ${channelNames(channels)}`, room / 7) : '';
  return html`
    <path class="domain" d="M20.5,0V${height - 20.5}H${width}" />
    <text x=${(width + 20) / 2} y=${height - 4} text-anchor="middle">${caption(xChannels, width)}</text>
    <text transform="translate(11,${(height - 20) / 2}) rotate(-90)" text-anchor="middle">${caption(yChannels, height)}</text>
    <g>${placed.map(point => drawMark(point, [point.x, point.y], points.length > 1000 ? 12 : 26, frame))}</g>
    ${drawIds(placed)}`;
}

/**
 * Puts each regime's id above its samples, where they lie together and the id would not be taken for another's.
 * @param {Point[]} placed
 */
function drawIds(placed) {
  const members = placed.filter(point => point.cluster >= 0 && !point.outlier);
  const places = d3
    .groups(members, point => point.cluster)
    .map(([id, own]) => ({
      id,
      x: d3.median(own, point => point.x) ?? 0,
      y: d3.median(own, point => point.y) ?? 0,
      top: (d3.quantile(own, 0.05, point => point.y) ?? 0) - 9,
    }));
  return places
    .filter(place => place.y - place.top < LABEL_REACH)
    .filter(place =>
      places.every(other => other === place || Math.hypot(other.x - place.x, other.y - place.y) > LABEL_REACH / 2),
    )
    .map(place => html`<text class="label place" text-anchor="middle" x=${place.x} y=${place.top}>${place.id}</text>`);
}

/**
 * One scale for both directions, with y downwards as in the camera's picture.
 * @param {Track[]} tracks
 * @param {Frame} frame
 */
function drawTracks(tracks, frame) {
  const { width, height } = frame;
  const [left, right] = extent(tracks.flatMap(track => track.x));
  const [top, bottom] = extent(tracks.flatMap(track => track.y));
  const scale = Math.min((width - 20) / (right - left || 1), (height - 20) / (bottom - top || 1));
  /** @type {(track: Track, i: number) => [number, number]} */
  const place = (track, i) => [
    width / 2 + scale * (track.x[i] - (left + right) / 2),
    height / 2 + scale * (track.y[i] - (top + bottom) / 2),
  ];
  return html`
    <rect class="lane" width=${width} height=${height} rx="4" />
    <g fill="none" stroke-opacity="0.45">
      ${tracks.map(
        track => html`
        <path data-cluster=${track.cluster} class=${fading(frame, track.cluster)} stroke=${colourOf(track.cluster)}
          d=${d3.line()(track.x.map((_, i) => place(track, i)))} />`,
      )}
    </g>
    <g>${tracks.map(track => drawMark(track, place(track, track.x.length - 1), tracks.length > 200 ? 16 : 34, frame))}</g>`;
}
