// What follows from a stream's signal and intervals in a range: where it was silent, and what it showed at a moment.

import d3 from '../lib/d3.js';
import { labelOf } from './regimes.js';
import { apart, capitalised, channelName, channelNames, counted, deviationsInWords, exact, joined } from './words.js';

/** @import { Clock } from './clock.js' */
/** @import { Interval, Model, Past, Range, Signal } from '../types.js' */

const SILENT_STEPS = 12;
const USUAL_CHANNELS = 4;

/** @type {Signal} */
export const NO_SIGNAL = {
  thinned: false,
  times: [],
  channels: [],
  departure: [],
  outliers: [],
  events: [],
  taught: [],
};

/** @param {number[]} times */
export const usualStep = times => Math.max(1, d3.median(d3.pairs(times, (a, b) => b - a)) ?? 1);

/**
 * The parts of the range with no data, in order. Samples with no regime are data too.
 * @param {Past} past
 * @returns {Range[]}
 */
export function silencesOf({ range, intervals, signal: { times } }) {
  const step = usualStep(times);
  return between(range, intervals).flatMap(gap => {
    const inside = times.slice(d3.bisectLeft(times, gap.from), d3.bisectLeft(times, gap.to));
    if (inside.length === 0) return [gap];
    const edges = gap.from < inside[0] ? [gap.from - step, ...inside, gap.to] : [...inside, gap.to];
    return d3
      .pairs(edges, (before, to) => ({ from: before + step, to }))
      .filter(({ from, to }) => to - from > (from === range.from || to === range.to ? 1 : SILENT_STEPS) * step);
  });
}

/**
 * @param {Range} range
 * @param {Interval[]} intervals
 */
function between(range, intervals) {
  /** @type {Range[]} */
  const gaps = [];
  let reached = range.from;
  for (const interval of d3.sort(intervals, each => each.start)) {
    gaps.push({ from: reached, to: Math.min(interval.start, range.to) });
    reached = Math.max(reached, interval.end);
  }
  return [...gaps, { from: reached, to: range.to }].filter(({ from, to }) => from < to);
}

/**
 * @param {Signal} signal
 * @param {Range} range
 * @returns {Signal}
 */
export function signalWithin(signal, { from, to }) {
  const [first, end] = [d3.bisectLeft(signal.times, from), d3.bisectLeft(signal.times, to)];
  /** @param {{ time: number }} mark */
  const isInside = ({ time }) => time >= from && time <= to;
  return {
    ...signal,
    times: signal.times.slice(first, end),
    channels: signal.channels.map(({ name, min, max }) => ({
      name,
      min: min.slice(first, end),
      max: max.slice(first, end),
    })),
    departure: signal.departure.filter(isInside),
    outliers: signal.outliers.filter(isInside),
    events: signal.events.filter(isInside),
  };
}

/**
 * The channels to show until the user chooses: those blamed for a departure, then those that set the regimes apart.
 * @param {string[]} names
 * @param {{ name: string }[]} blamed
 * @param {Model} model
 */
export function tellingChannels(names, blamed, model) {
  const leading = model.clusters.flatMap(cluster => cluster.leading.slice(0, 1).map(trait => trait.channel));
  const wanted = new Set([...blamed.slice(0, 2).map(channel => channel.name), ...leading, ...names]);
  return [...wanted].filter(name => names.includes(name)).slice(0, USUAL_CHANNELS);
}

/**
 * What there is at one time, in words. Marks count within `reach` of it.
 * @param {Past} past
 * @param {{ time: number, reach: number, silences: Range[], channels: string[], clock: Clock }} where
 */
export function describeMoment({ signal, intervals }, { time, reach, silences, channels, clock }) {
  const silence = silences.findLast(({ from }) => from <= time);
  if (silence && time < silence.to) return `${clock.moment(time)}: No data from ${clock.span(silence)}.`;
  const point = d3.bisectRight(signal.times, time) - 1;
  const holds = point >= 0 && (!silence || signal.times[point] >= silence.to);
  const values = signal.channels
    .filter(({ name }) => holds && channels.includes(name))
    .map(({ name, min, max }) => valueInWords(name, min[point], max[point]));
  const interval = intervals.find(each => each.start <= time && time < each.end);
  /** @param {{ time: number }} mark */
  const isNear = mark => Math.abs(mark.time - time) <= reach;
  const outliers = signal.outliers.filter(isNear);
  const blame = d3.greatest(outliers, each => each.score)?.blame ?? [];
  const sentences = [
    joined([clock.moment(time), interval && labelOf(interval)], ': '),
    joined(values, ', '),
    outliers.length > 0 &&
      joined(
        [
          counted(
            d3.sum(outliers, each => each.count),
            'outlier',
          ),
          blame.length > 0 && `mostly from ${channelNames(blame)}`,
        ],
        ', ',
      ),
    ...signal.events
      .filter(isNear)
      .map(
        event =>
          `${capitalised(event.type)}: ${event.channels.length > 0 ? deviationsInWords(event.channels) : event.detail}`,
      ),
  ];
  return `${joined(sentences, '. ')}.`;
}

/**
 * @param {string} name
 * @param {number | null} low
 * @param {number | null} high
 */
function valueInWords(name, low, high) {
  if (low === null || high === null) return '';
  return `${channelName(name)} ${low === high ? exact(low) : apart(low, high).join(' to ')}`;
}
