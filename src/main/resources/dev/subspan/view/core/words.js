// Numbers, lengths of time and names in words.

import d3 from '../lib/d3.js';

/** @import { Deviation } from '../types.js' */

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const whole = d3.format(',');
export const exact = d3.format(',.6~g');

/** @param {number} share */
export const percent = share =>
  share > 0 && share < 0.0005 ? '<0.1%' : d3.format(share > 0 && share < 0.1 ? '.1%' : '.0%')(share);

/**
 * @param {number} value
 * @param {number} [digits]
 */
export function brief(value, digits = 3) {
  const isWhole = Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e12;
  return d3.format(isWhole ? ',.0f' : `,.${digits}~g`)(value);
}

/**
 * Two values, with as many digits as it takes to tell them apart.
 * @param {number} one
 * @param {number} other
 */
export function apart(one, other) {
  const needed = Math.ceil(Math.log10(Math.max(Math.abs(one), Math.abs(other)) / Math.abs(one - other))) + 1;
  const digits = Number.isFinite(needed) ? Math.max(3, Math.min(15, needed)) : 3;
  return [brief(one, digits), brief(other, digits)];
}

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

/**
 * @param {string} text
 * @param {number} length
 */
export const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

/** @param {string} words */
export const capitalised = words => words.charAt(0).toUpperCase() + words.slice(1);

/** @param {string} words */
export const sentence = words => capitalised(words) + (/[.?!]$/.test(words) ? '' : '.');

/**
 * Joins the parts that there are.
 * @param {unknown[]} parts
 * @param {string} [between]
 */
export const joined = (parts, between = ' · ') => parts.filter(Boolean).join(between);

/**
 * Channels without names go by their position.
 * @param {string} channel
 */
export const channelName = channel => (/^\d+$/.test(channel) ? `channel ${channel}` : channel);

/** @param {string[]} channels */
export const channelNames = channels => channels.map(channelName).join(', ');

/** @param {Deviation} deviation */
export function deviationInWords({ name, expected, actual, measure = 'level' }) {
  const [is, ought] = apart(actual, expected);
  const state = {
    level: `${is}, expected ${ought}`,
    spread: `swings by ${is}, expected ${ought}`,
    period: `repeats every ${is} samples, expected ${ought}`,
    stopped: `has not cycled for ${is} samples, expected every ${ought}`,
    frozen: `has stood still for ${is} samples, expected at most ${ought}`,
  }[measure];
  return `${channelName(name)} ${state}`;
}

/** @param {Deviation[]} channels */
export const deviationsInWords = channels => channels.map(deviationInWords).join('; ');

/**
 * A length of time in its two largest units. Plants count in hours, so there are no days.
 * @param {number} millis
 */
export function lasting(millis) {
  if (millis < MINUTE - 50) return `${brief(millis / 1000)} s`;
  const [large, small, step] = millis < HOUR - 500 ? ['min', 's', 1000] : ['h', 'min', MINUTE];
  const steps = Math.round(millis / step);
  return joined([`${whole(Math.floor(steps / 60))} ${large}`, steps % 60 > 0 && `${steps % 60} ${small}`], ' ');
}

/**
 * A length of time in one round unit, for an estimate or an age.
 * @param {number} millis
 */
export function roughly(millis) {
  if (millis >= 2 * DAY) return counted(Math.round(millis / DAY), 'day');
  if (millis >= 2 * HOUR) return `${Math.round(millis / HOUR)} h`;
  return millis >= 2 * MINUTE ? `${Math.round(millis / MINUTE)} min` : `${Math.max(0, Math.round(millis / 1000))} s`;
}
