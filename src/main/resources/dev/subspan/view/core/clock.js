// Times in one zone. Where samples have no times, their positions stand in.

import d3 from '../lib/d3.js';
import { counted, DAY, HOUR, lasting, MINUTE, whole } from './words.js';

/** @import { Range } from '../types.js' */

/**
 * @typedef {object} Clock
 * @property {boolean} timed false for positions
 * @property {string | null} zone none where times are no dates
 * @property {(time: number) => string} moment
 * @property {(range: Range) => string} span
 * @property {(length: number) => string} length
 * @property {(time: number, pattern: string) => string} format with a pattern of d3-time-format
 * @property {(wall: string) => number} instant the time at which the zone's clocks show this ISO date and time
 * @property {(range: Range, count: number) => { time: number, label: string }[]} ticks
 */

export const BROWSER_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

const DATE = '%-d %b %Y';

/** @type {Clock} */
export const POSITIONS = {
  timed: false,
  zone: null,
  moment: time => `sample ${whole(Math.round(time))}`,
  span: ({ from, to }) => `samples ${whole(from)} to ${whole(to)}`,
  length: length => counted(Math.round(length), 'sample'),
  format: time => whole(time),
  instant: Number,
  ticks: ({ from, to }, count) =>
    d3
      .ticks(from, to, count)
      .filter(Number.isInteger)
      .map(time => ({ time, label: whole(time) })),
};

/** @type {Clock} */
export const FRAMES = {
  ...POSITIONS,
  moment: time => `frame ${whole(Math.round(time))}`,
  span: ({ from, to }) => `frames ${whole(from)} to ${whole(to)}`,
  length: length => counted(Math.round(length), 'frame'),
};

/** @param {number} time */
const elapsed = time =>
  `${Math.floor(time / HOUR)}:${d3.utcFormat(time % 1000 === 0 ? '%M:%S' : '%M:%S.%L')(new Date(time))}`;

/**
 * For times that count from the start of a recording.
 * @type {Clock}
 */
export const ELAPSED = {
  ...POSITIONS,
  timed: true,
  moment: elapsed,
  span: ({ from, to }) => `${elapsed(from)} to ${elapsed(to)}`,
  length: lasting,
  ticks: ({ from, to }, count) =>
    d3
      .utcTicks(new Date(from), new Date(to), count)
      .map(tick => ({ time: tick.getTime(), label: elapsed(tick.getTime()) })),
};

/** @param {string | null | undefined} zone */
export function isZone(zone) {
  try {
    return Boolean(zone && offsetsIn(zone));
  } catch {
    return false;
  }
}

/**
 * How far the zone's clocks are ahead of UTC at each time.
 * @param {string} timeZone
 * @returns {(time: number) => number}
 */
function offsetsIn(timeZone) {
  const names = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  return time => {
    const [, sign, hours, minutes] = /GMT([+-])(\d+):(\d+)/.exec(names.format(time)) ?? ['', '+', 0, 0];
    return (sign === '+' ? MINUTE : -MINUTE) * (60 * Number(hours) + Number(minutes));
  };
}

/**
 * @param {string} zone
 * @returns {Clock}
 */
export function clockIn(zone) {
  const offset = offsetsIn(zone);
  /** @type {Clock['format']} */
  const format = (time, pattern) => d3.utcFormat(pattern)(new Date(time + offset(time)));
  /** @param {number} wall */
  const fromWall = wall => wall - offset(wall - offset(wall));
  /** @type {Clock['moment']} */
  const moment = time =>
    format(time, format(time, DATE) === format(Date.now(), DATE) ? '%H:%M:%S' : `${DATE}, %H:%M:%S`);
  return {
    timed: true,
    zone,
    moment,
    format,
    length: lasting,
    instant: wall => fromWall(Date.parse(`${wall}Z`)),
    span: ({ from, to }) =>
      `${moment(from)} to ${format(to, format(from, DATE) === format(to, DATE) ? '%H:%M:%S' : `${DATE}, %H:%M:%S`)}`,
    ticks({ from, to }, count) {
      const walls = d3.utcTicks(new Date(from + offset(from)), new Date(to + offset(to)), count);
      const times = [...new Set(walls.map(wall => fromWall(wall.getTime())))];
      const step = times.length > 1 ? times[1] - times[0] : to - from;
      const ofDay = step < 1000 ? '%H:%M:%S.%L' : step < MINUTE ? '%H:%M:%S' : '%H:%M';
      return times.map((time, i) => {
        const isNewDay = i === 0 || format(times[i - 1], DATE) !== format(time, DATE);
        return { time, label: format(time, step > 0.9 * DAY ? '%-d %b\n%Y' : isNewDay ? `${ofDay}\n${DATE}` : ofDay) };
      });
    },
  };
}
