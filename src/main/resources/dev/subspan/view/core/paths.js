// Where objects have been: the paths of a scene or of a signal's positions, laid on a plane.

import d3 from '../lib/d3.js';
import { usualStep } from './past.js';

/** @import { Interval, Model, Past, Range, Scene, Signal } from '../types.js' */
/** @typedef {{ time: number, x: number, y: number, cluster: number }} Fix with x to the right and y upwards */
/** @typedef {{ name: string, fixes: Fix[], patience: number }} Path fixes further apart in time than `patience` are not joined */
/** @typedef {{ paths: Path[], geographic: boolean }} Paths on the Earth, x and y are metres */
/** @typedef {Range & { cluster: number, members: string[] }} Stay one stretch of time in which a group stood */

const EARTH_RADIUS = 6_371_009;
const SILENT_STEPS = 12;
const JUMP = 20;
const SPEED = 'ground_speed';

/**
 * A stream's positions, each in the regime of its time. Without a speed, x and y may be the axes of anything.
 * @param {Past} past
 * @returns {Paths | null}
 */
export const pathOf = ({ signal, intervals }) =>
  signal.position?.geographic || signal.channels.some(({ name }) => name === SPEED) ? pathIn(signal, intervals) : null;

/**
 * The signal of a moving object with its speed, which the model uses and the samples lack. It is that from point to point.
 * @param {Signal} signal
 * @param {Model} model
 * @returns {Signal}
 */
export function withSpeed(signal, model) {
  const lacks = model.channels.includes(SPEED) && !signal.channels.some(({ name }) => name === SPEED);
  const path = lacks && pathIn(signal, [])?.paths[0];
  if (!path) return signal;
  const speeds = new Map(
    d3.pairs(path.fixes).map(([fix, next], i) => {
      const step = next.time - fix.time;
      const following = (path.fixes[i + 2]?.time ?? Number.POSITIVE_INFINITY) - next.time;
      // A thinned point lies in the middle of its time, and not at the start.
      const millis = signal.thinned && following <= path.patience ? (step + following) / 2 : step;
      return /** @type {const} */ ([fix.time, step > path.patience ? null : (1000 * apart(fix, next)) / millis]);
    }),
  );
  const values = signal.times.map(time => speeds.get(time) ?? null);
  return { ...signal, channels: [{ name: SPEED, min: values, max: values }, ...signal.channels] };
}

/** @type {(one: Fix, other: Fix) => number} */
const apart = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);

/**
 * @param {Signal} signal
 * @param {Interval[]} intervals
 */
function pathIn(signal, intervals) {
  const { position } = signal;
  const [x, y] = [position?.x, position?.y].map(name => signal.channels.find(channel => channel.name === name));
  if (!position || !x || !y) return null;
  const ordered = d3.sort(intervals, interval => interval.start);
  const { geographic } = position;
  const fixes = signal.times
    .map((time, i) => ({
      time,
      x: middle(x.min[i], x.max[i], geographic),
      y: middle(y.min[i], y.max[i], geographic),
      cluster: regimeAt(ordered, time),
    }))
    .filter(fix => Number.isFinite(fix.x + fix.y) && !(geographic && ((!fix.x && !fix.y) || Math.abs(fix.y) > 90)));
  return laidOut([{ name: '', fixes }], geographic);
}

/**
 * A thinned point is the lowest and highest of some fixes. One end may be a 0 for no fix, or lie across the date line.
 * @param {number | null} low
 * @param {number | null} high
 * @param {boolean} geographic
 */
function middle(low, high, geographic) {
  if (low === null || high === null) return Number.NaN;
  if (geographic && (low === 0 || high - low > 180)) return high;
  return geographic && high === 0 ? low : (low + high) / 2;
}

/**
 * @param {Interval[]} ordered
 * @param {number} time
 */
function regimeAt(ordered, time) {
  const interval = ordered[d3.bisector((/** @type {Interval} */ each) => each.start).right(ordered, time) - 1];
  return interval && time <= interval.end ? interval.cluster : -1;
}

/**
 * A scene's paths. An id that one object alone has becomes -1.
 * @param {Scene} scene
 */
export function pathsOf({ paths, geographic, timed }) {
  const holders = d3.rollup(
    paths.flatMap(path => [...new Set(path.clusters)]),
    ids => ids.length,
    id => id,
  );
  // A tracker's frames come from a camera, whose y points down.
  const up = timed || geographic ? 1 : -1;
  return laidOut(
    paths.map(({ name, times, x, y, clusters }) => ({
      name,
      fixes: times.map((time, i) => ({
        time,
        x: x[i],
        y: up * y[i],
        cluster: (holders.get(clusters[i]) ?? 0) > 1 ? clusters[i] : -1,
      })),
    })),
    geographic,
  );
}

/**
 * @param {{ name: string, fixes: Fix[] }[]} paths
 * @param {boolean} geographic
 * @returns {Paths}
 */
function laidOut(paths, geographic) {
  const project = geographic ? projectionAround(paths.flatMap(path => path.fixes)) : null;
  const usual = d3.median(paths, ({ fixes }) => (fixes.length > 1 ? stepOf(fixes) : undefined)) ?? 1;
  return {
    geographic,
    paths: paths.map(({ name, fixes }) => ({
      name,
      fixes: withoutJumps(project ? fixes.map(project) : fixes),
      patience: SILENT_STEPS * (fixes.length > 2 ? stepOf(fixes) : usual),
    })),
  };
}

/** @param {Fix[]} fixes */
const stepOf = fixes => usualStep(fixes.map(fix => fix.time));

/**
 * Distances from the middle are true, and north is up there.
 * @param {Fix[]} fixes
 * @returns {(fix: Fix) => Fix}
 */
function projectionAround(fixes) {
  const [lon, lat] = d3.geoCentroid({ type: 'MultiPoint', coordinates: fixes.map(({ x, y }) => [x, y]) });
  const projection = d3.geoAzimuthalEquidistant().rotate([-lon, -lat]).scale(EARTH_RADIUS).translate([0, 0]);
  return fix => {
    const [x, y] = projection([fix.x, fix.y]) ?? [0, 0];
    return { ...fix, x, y: -y };
  };
}

/**
 * One wild fix would shrink all the rest to a dot.
 * @param {Fix[]} fixes
 */
function withoutJumps(fixes) {
  const long = d3.quantile(d3.pairs(fixes, apart), 0.9) ?? 0;
  return fixes.filter((fix, i) => {
    const [before, after] = [fixes[i - 1], fixes[i + 1]];
    if (!before || !after) return true;
    return Math.min(apart(before, fix), apart(fix, after)) <= JUMP * Math.max(long, apart(before, after));
  });
}

/**
 * The place in a path of its latest fix by a time, or -1.
 * @param {Path} path
 * @param {number} time
 */
export const indexAt = (path, time) => d3.bisector((/** @type {Fix} */ fix) => fix.time).right(path.fixes, time) - 1;

/**
 * Where an object is at a time, unless it has not come yet or has gone.
 * @param {Path} path
 * @param {number} time
 * @returns {Fix | undefined}
 */
export function fixAt(path, time) {
  const index = indexAt(path, time);
  const [fix, next] = [path.fixes[index], path.fixes[index + 1]];
  if (!fix) return undefined;
  if (!next || next.time - fix.time > path.patience)
    return time - fix.time <= (1.5 * path.patience) / SILENT_STEPS ? fix : undefined;
  const share = (time - fix.time) / (next.time - fix.time);
  return { ...fix, x: fix.x + share * (next.x - fix.x), y: fix.y + share * (next.y - fix.y) };
}

/**
 * When each group stood and who was in it, earliest first.
 * @param {Path[]} paths
 * @returns {Stay[]}
 */
export function staysOf(paths) {
  const steps = paths.flatMap(({ name, fixes, patience }) =>
    fixes.flatMap(({ time, cluster }, i) => {
      const next = fixes[i + 1]?.time ?? time;
      return cluster < 0 ? [] : [{ name, cluster, from: time, to: next - time > patience ? time : next }];
    }),
  );
  /** @type {Stay[]} */
  const stays = [];
  /** @type {Map<number, Stay>} */
  const open = new Map();
  for (const { name, cluster, from, to } of d3.sort(steps, step => step.from)) {
    let stay = open.get(cluster);
    if (!stay || from > stay.to) {
      stay = { cluster, from, to, members: [] };
      stays.push(stay);
      open.set(cluster, stay);
    }
    stay.to = Math.max(stay.to, to);
    if (!stay.members.includes(name)) stay.members.push(name);
  }
  return stays.filter(stay => stay.members.length > 1);
}
