// A scene of the groups preset: the tracks from above, each group's time on an axis, and who was in it.

import { TrackMap } from '../charts/map.js';
import { Signal, usePointing } from '../charts/signal.js';
import { drawAxis } from '../charts/signal-rows.js';
import { FRAMES } from '../core/clock.js';
import { NO_SIGNAL } from '../core/past.js';
import { fixAt, pathsOf, staysOf } from '../core/paths.js';
import { colourOf, mark } from '../core/regimes.js';
import { capitalised, counted, joined, shortened, whole } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html, useMemo } from '../lib/preact.js';
import { NameField } from './cards.js';
import { drawFacts, drawList } from './facts.js';

/** @import { Frame } from '../charts/signal-rows.js' */
/** @import { Clock } from '../core/clock.js' */
/** @import { Path, Stay } from '../core/paths.js' */
/** @import { Navigation } from '../core/view.js' */
/** @import { Scene, Stream } from '../types.js' */
/** @typedef {(id: number) => string} Labeller */

const LANES_HEIGHT = 280;
const LETTER_WIDTH = 7;
const MOST_ROWS = 200;
const MOST_TOLD = 4;
const BY_NAME = new Intl.Collator('en', { numeric: true });

/** @param {string[]} names */
const listed = names => [...new Set(names)].sort(BY_NAME.compare).join(', ');

/**
 * @param {object} props
 * @param {Stream} props.stream
 * @param {Scene} props.scene
 * @param {Clock} props.clock
 * @param {Navigation} props.nav
 * @param {(id: number, name: string) => Promise<unknown>} [props.rename]
 */
export function ScenePage({ stream, scene, clock: zoned, nav, rename }) {
  const { model, history, live } = stream;
  const clock = scene.timed ? zoned : FRAMES;
  const pointing = usePointing();
  const tracks = useMemo(() => pathsOf(scene), [scene]);
  const all = useMemo(() => staysOf(tracks.paths), [tracks]);
  const first = d3.min(scene.paths, path => path.times[0]) ?? 0;
  const end = (d3.max(scene.paths, path => path.times.at(-1)) ?? 0) + 1;
  const asked = nav.view.range;
  const zoomed = asked !== null && asked.from < end && asked.to > first;
  const [from, to] = zoomed ? [Math.max(first, asked.from), Math.min(end, asked.to)] : [first, end];
  const past = useMemo(() => ({ range: { from, to }, intervals: [], signal: NO_SIGNAL }), [from, to]);
  const stays = useMemo(() => all.filter(stay => stay.to >= from && stay.from < to), [all, from, to]);
  const labelOf = useMemo(() => labeller(model), [model]);
  const content = useMemo(
    () => ({
      draw: (/** @type {Frame} */ frame) => html`${drawStays(stays, frame, labelOf)}${drawAxis(frame, clock)}`,
      describe: (/** @type {number} */ time) => `${clock.moment(time)}: ${describe(tracks.paths, time, labelOf)}.`,
      title: 'The groups over time',
    }),
    [stays, tracks, clock, labelOf],
  );
  const events = history.events.map(({ type, clusters, detail, time, position }) => ({
    cluster: clusters[0],
    lead: `${labelOf(clusters[0])} ${type === 'born' ? 'formed' : type === 'retired' ? 'ended' : type}`,
    text: detail,
    where: time === null ? `position ${whole(position)}` : clock.moment(time),
  }));
  const refusals = history.deadLetters.map(letter => ({ text: letter.reason, where: letter.place }));
  return html`
    ${drawFacts('scene-facts', [
      {
        term: live ? 'Groups now' : 'Groups at the end',
        value: whole(model.clusters.filter(group => !group.retired).length),
      },
      { term: live ? 'Objects seen lately' : 'Objects', value: whole(scene.paths.length) },
      { term: 'Positions', value: whole(model.samples) },
      model.lag !== undefined && { term: 'Lag', value: whole(model.lag), detail: 'records waiting' },
    ])}
    <section id="scene" class="panel">
      <div class="bar">
        <h2>Tracks by group</h2>
        <span class="soft grow">Grey is alone.</span>
        ${zoomed && html`<button id="zoom-out" type="button" onClick=${() => nav.go({ range: null })}>Show all</button>`}
      </div>
      ${
        scene.paths.length === 0
          ? html`<p class="absent">${live ? 'No position has come since this instance took the stream.' : 'The file has no position.'}</p>`
          : html`
        <div class="mapped even">
          ${h(TrackMap, { tracks, range: past.range, picked: nav.view.picked, pointing, crowded: true })}
          <div>${h(Signal, { past, clock, nav, channels: [], baseline: [], loading: false, pointing, content })}</div>
        </div>`
      }
    </section>
    <div class="columns">
      ${drawGroups(stays, stream, clock, rename)}
      ${drawList('events', 'Latest events', events)}
      ${refusals.length > 0 && drawList('refusals', live ? 'Dead letters' : 'Refused rows', refusals)}
    </div>`;
}

/**
 * @param {Stream['model']} model
 * @returns {Labeller}
 */
function labeller({ clusters }) {
  const names = new Map(clusters.map(({ id, name }) => [id, name]));
  return id => names.get(id) ?? `Group ${id}`;
}

/**
 * A bar for each group, in the first lane that is free.
 * @param {Stay[]} stays
 * @param {Frame} frame
 * @param {Labeller} labelOf
 */
function drawStays(stays, { x, width }, labelOf) {
  /** @type {number[]} */
  const ends = [];
  const bars = stays.map(stay => {
    const free = ends.findIndex(end => end < stay.from);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = stay.to;
    return { ...stay, lane, left: x(stay.from), length: Math.max(1, x(stay.to) - x(stay.from)) };
  });
  const pitch = Math.min(28, LANES_HEIGHT / Math.max(1, ends.length));
  const [left, right] = x.range();
  const height = Math.max(56, pitch * ends.length);
  /** @param {(typeof bars)[number]} bar */
  const label = ({ cluster, members, length }) =>
    [`${labelOf(cluster)}: ${listed(members)}`, labelOf(cluster), `${cluster}`].find(
      words => pitch >= 15 && LETTER_WIDTH * words.length + 6 < length,
    );
  return html`
    <svg class="stays" width=${width} height=${height}>
      <rect class="lane" x=${left} width=${right - left} height=${height} />
      ${bars.length === 0 && html`<text x=${left + 8} y=${height / 2} dy="0.35em">No group in this range.</text>`}
      ${bars.map(
        bar => html`
        <g data-cluster=${bar.cluster} transform="translate(${bar.left},${bar.lane * pitch})">
          <rect width=${bar.length} height=${0.88 * pitch} rx="2" fill=${colourOf(bar.cluster)} />
          <text class="name" x="3" y=${0.44 * pitch} dy="0.35em" style=${{ fill: d3.lab(colourOf(bar.cluster)).l > 52 ? '#000' : '#fff' }}>${label(bar)}</text>
        </g>`,
      )}
    </svg>`;
}

/**
 * @param {Path[]} paths
 * @param {number} time
 * @param {Labeller} labelOf
 */
function describe(paths, time, labelOf) {
  const present = paths.flatMap(path => {
    const fix = fixAt(path, time);
    return fix ? [{ name: path.name, cluster: fix.cluster }] : [];
  });
  const alone = present.filter(each => each.cluster < 0).length;
  const groups = d3.groups(present, each => each.cluster).filter(([id]) => id >= 0);
  const parts = [
    ...groups
      .slice(0, MOST_TOLD)
      .map(([id, members]) => `${labelOf(id)} (${shortened(listed(members.map(each => each.name)), 60)})`),
    groups.length > MOST_TOLD && counted(groups.length - MOST_TOLD, 'more group'),
    alone > 0 && `${whole(alone)} alone`,
  ];
  return capitalised(joined(parts, ', ') || 'nothing in view');
}

/**
 * @param {Stay[]} stays
 * @param {Stream} stream
 * @param {Clock} clock
 * @param {((id: number, name: string) => Promise<unknown>) | undefined} rename
 */
function drawGroups(stays, { model }, clock, rename) {
  const groups = d3.groups(stays, stay => stay.cluster).toReversed();
  /** @param {[number, Stay[]]} group */
  const row = ([id, own]) => {
    const known = model.clusters.find(group => group.id === id);
    const name = known?.name ?? '';
    return html`
      <tr key=${id} data-id=${id}>
        <th>
          <span class="regime">${mark(id)}${id}</span>
          ${rename && known ? h(NameField, { label: `Group ${id}`, name, rename: (/** @type {string} */ text) => rename(id, text) }) : name}
        </th>
        <td class="members">${shortened(listed(own.flatMap(stay => stay.members)), 200)}</td>
        <td>${clock.length(d3.sum(own, stay => stay.to - stay.from))}</td>
      </tr>`;
  };
  return html`
    <section id="groups" class="panel">
      <h2>Groups in this range</h2>
      <div class="scroll" tabindex="0">
        <table>
          <thead><tr><th>Group</th><th class="members">Members</th><th>Together</th></tr></thead>
          <tbody>${groups.slice(0, MOST_ROWS).map(row)}</tbody>
        </table>
      </div>
      ${groups.length > MOST_ROWS && html`<p class="hint">These are the latest ${MOST_ROWS} of ${whole(groups.length)}. Zoom in for the others.</p>`}
    </section>`;
}
