// Tracks seen from above, with a scale bar and no base map. It shares its range and its pointed time with a time axis.

import { useWidth } from '../core/dom.js';
import { fixAt, indexAt } from '../core/paths.js';
import { colourOf, shapeOf } from '../core/regimes.js';
import { exact } from '../core/words.js';
import d3 from '../lib/d3.js';
import { html, useMemo } from '../lib/preact.js';

/** @import { EventOn } from '../core/dom.js' */
/** @import { Fix, Path, Paths } from '../core/paths.js' */
/** @import { Range } from '../types.js' */
/** @import { Pointing } from './signal.js' */
/** @typedef {{ scale: number, place: (fix: Fix) => number[] }} Lens `scale` is in pixels for each unit of length */

const HEIGHT = 400;
const MARGIN = 14;
const FOOT = 26;
const TAIL = 10;
const POINTING_REACH = 24;
const STOP_SIZE = 6;
const STOP_FIXES = 5;
const MOST_LABELS = 24;

/**
 * @param {object} props
 * @param {Paths} props.tracks
 * @param {Range} props.range
 * @param {Range | null} props.picked
 * @param {Pointing} props.pointing
 * @param {boolean} props.crowded whether there are many objects, so that the present stands out from the rest
 */
export function TrackMap({ tracks, range: { from, to }, picked, pointing: [pointed, setPointed], crowded }) {
  const { ref, width } = useWidth();
  const height = Math.min(HEIGHT, Math.round(0.9 * width));
  const paths = useMemo(() => within(tracks.paths, { from, to }), [tracks, from, to]);
  const lens = useMemo(() => lensOn(paths, width, height), [paths, width, height]);
  const whole = useMemo(() => [drawLines(paths, lens), !crowded && drawStops(paths, lens)], [paths, lens, crowded]);
  const time = pointed?.time ?? d3.max(paths, path => path.fixes.at(-1)?.time) ?? to;
  const present = paths.flatMap(path => {
    const fix = fixAt(path, time);
    const end = indexAt(path, time) + 1;
    return fix ? [{ ...path, fixes: [...path.fixes.slice(Math.max(0, end - TAIL), end), { ...fix, time }] }] : [];
  });
  /** @param {PointerEvent & EventOn} event */
  const point = event => {
    const [x, y] = d3.pointer(event, event.currentTarget);
    /** @param {Fix} fix */
    const distance = fix => Math.hypot(lens.place(fix)[0] - x, lens.place(fix)[1] - y);
    const nearest = d3.least(
      (picked ? within(paths, picked) : paths).flatMap(path => path.fixes),
      distance,
    );
    setPointed(nearest && distance(nearest) <= POINTING_REACH ? { time: nearest.time, spoken: false } : null);
  };
  const picture = () => html`
    <svg width=${width} height=${height}>
      <rect class="lane" width=${width} height=${height} rx="4" />
      <g class="tracks whole ${picked || crowded ? 'behind' : ''}">${whole}</g>
      ${picked && html`<g class="tracks picked">${drawLines(within(paths, picked), lens)}</g>`}
      ${crowded && html`<g class="tracks">${drawLines(present, lens)}</g>`}
      ${drawPresent(present, lens, crowded)}
      ${drawScaleBar(lens, width, height, tracks.geographic)}
      ${tracks.geographic && html`<text x=${width - 10} y=${height - 10} text-anchor="end">North is up</text>`}
    </svg>`;
  return html`
    <div id="map" class="chart" ref=${ref} role="img" aria-label="The tracks of this range, seen from above"
      onPointerDown=${point} onPointerMove=${point} onMouseDown=${keepFocus}
      onPointerLeave=${(/** @type {PointerEvent} */ event) => event.pointerType === 'mouse' && setPointed(null)}>
      ${paths.length === 0 ? html`<p class="absent">No position in this range.</p>` : width > 0 && picture()}
    </div>`;
}

/**
 * The time axis drops the pointed time when it loses the focus, as it would to a tap here.
 * @param {Event} event
 */
const keepFocus = event => event.preventDefault();

/**
 * @param {Path[]} paths
 * @param {Range} range
 */
const within = (paths, { from, to }) =>
  paths
    .map(path => ({ ...path, fixes: path.fixes.slice(indexAt(path, from - 1) + 1, indexAt(path, to) + 1) }))
    .filter(path => path.fixes.length > 0);

/**
 * One scale for both directions.
 * @param {Path[]} paths
 * @param {number} width
 * @param {number} height
 * @returns {Lens}
 */
function lensOn(paths, width, height) {
  const fixes = paths.flatMap(path => path.fixes);
  const [left = 0, right = 0] = d3.extent(fixes, fix => fix.x);
  const [bottom = 0, top = 0] = d3.extent(fixes, fix => fix.y);
  const fitting = Math.min((width - 2 * MARGIN) / (right - left), (height - FOOT - 2 * MARGIN) / (top - bottom));
  const scale = Number.isFinite(fitting) && fitting > 0 ? fitting : 1;
  return {
    scale,
    place: ({ x, y }) => [
      width / 2 + scale * (x - (left + right) / 2),
      (height - FOOT) / 2 - scale * (y - (top + bottom) / 2),
    ],
  };
}

/**
 * One element for each colour. Those that cover the least ground come last, so that a stop is not hidden by the way to it.
 * @param {Path[]} paths
 * @param {Lens} lens
 */
function drawLines(paths, { place }) {
  /** @param {Fix} fix */
  const at = fix => place(fix).map(pixels => pixels.toFixed(1));
  const steps = paths.flatMap(({ fixes, patience }) =>
    fixes.map((fix, i) => {
      const next = fixes[i + 1];
      const end = next && next.time - fix.time <= patience ? next : fix;
      const goesOn = i > 0 && fixes[i - 1].cluster === fix.cluster && fix.time - fixes[i - 1].time <= patience;
      const length = Math.hypot(end.x - fix.x, end.y - fix.y);
      return { cluster: fix.cluster, length, d: `${goesOn ? '' : `M${at(fix)}`}L${at(end)}` };
    }),
  );
  const colours = d3.groups(steps, step => step.cluster);
  return d3
    .sort(colours, ([id, own]) => (id < 0 ? Number.NEGATIVE_INFINITY : -(d3.mean(own, step => step.length) ?? 0)))
    .map(([id, own]) => html`<path data-cluster=${id} stroke=${colourOf(id)} d=${own.map(step => step.d).join('')} />`);
}

/**
 * A dot for each visit to a regime that covers too little ground for its line to be seen.
 * @param {Path[]} paths
 * @param {Lens} lens
 */
function drawStops(paths, { place, scale }) {
  const fixes = paths.flatMap(path => path.fixes);
  const starts = d3.range(fixes.length).filter(i => fixes[i].cluster !== fixes[i - 1]?.cluster);
  return d3
    .pairs([...starts, fixes.length], (start, end) => fixes.slice(start, end))
    .filter(visit => visit.length >= STOP_FIXES && visit[0].cluster >= 0)
    .map(visit => ({ visit, middle: visit[visit.length >> 1] }))
    .filter(({ visit, middle }) => {
      const spread = d3.quantile(visit, 0.9, fix => Math.hypot(fix.x - middle.x, fix.y - middle.y)) ?? 0;
      return scale * spread < STOP_SIZE / 2;
    })
    .map(
      ({ middle }) =>
        html`<circle class="stop" transform="translate(${place(middle)})" r="5" fill=${colourOf(middle.cluster)} />`,
    );
}

/**
 * A mark for each object, and in a scene each group's id above its members.
 * @param {Path[]} present
 * @param {Lens} lens
 * @param {boolean} crowded
 */
function drawPresent(present, { place }, crowded) {
  const marks = present.map(({ name, fixes }) => ({ name, ...fixes[fixes.length - 1] }));
  const area = !crowded ? 130 : marks.length > 200 ? 16 : 50;
  const groups = crowded ? d3.groups(marks, mark => mark.cluster).filter(([id]) => id >= 0) : [];
  /** @param {[number, Fix[]]} group */
  const label = ([id, members]) => html`
    <text class="label place" text-anchor="middle" x=${d3.mean(members, mark => place(mark)[0])}
      y=${Math.max(12, (d3.min(members, mark => place(mark)[1]) ?? 0) - 9)}>${id}</text>`;
  return html`
    <g class="present">
      ${marks.map(
        mark => html`
        <path data-cluster=${mark.cluster} transform="translate(${place(mark)})" d=${shapeOf(mark.cluster, area)}
          fill=${colourOf(mark.cluster)}>${mark.name && html`<title>${mark.name}</title>`}</path>`,
      )}
    </g>
    ${groups.length <= MOST_LABELS && groups.map(label)}`;
}

/**
 * The longest bar of 1, 2 or 5 times a power of ten that fits a third of the width.
 * @param {Lens} lens
 * @param {number} width
 * @param {number} height
 * @param {boolean} geographic
 */
function drawScaleBar({ scale }, width, height, geographic) {
  const most = width / 3 / scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find(factor => factor * power <= most) ?? 1);
  const inPlane = `${exact(length)} ${length === 1 ? 'unit' : 'units'} of x and y`;
  return html`
    <g id="scale-bar" transform="translate(${MARGIN},${height - 10})">
      <path class="cursor" d="M0,-6V0H${length * scale}V-6" />
      <text class="label" x=${length * scale + 6}>${geographic ? `${d3.format('~s')(length).replace(/\D*$/, ' $&')}m` : inPlane}</text>
    </g>`;
}
