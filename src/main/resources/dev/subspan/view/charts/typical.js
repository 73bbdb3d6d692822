// Small pictures of how a channel moves in a regime.

import { apart, channelName } from '../core/words.js';
import d3 from '../lib/d3.js';
import { html } from '../lib/preact.js';

/** @import { Signal } from '../types.js' */

/**
 * The lowest and highest value of a channel in some signals.
 * @param {(Signal | undefined)[]} signals
 * @param {string} name
 */
export function extentOf(signals, name) {
  const channels = signals.flatMap(signal => signal?.channels.filter(channel => channel.name === name) ?? []);
  const values = channels.flatMap(channel => [...channel.min, ...channel.max]).filter(value => value !== null);
  const [low, high] = d3.extent(values);
  return low === undefined ? null : [low, high];
}

/**
 * @param {Signal | undefined} signal
 * @param {string} name the channel
 * @param {{ colour: string, scale?: number[] | null }} look without a scale, it fills its box
 */
export function drawTypical(signal, name, { colour, scale }) {
  const channel = signal?.channels.find(each => each.name === name);
  const own = extentOf([signal], name);
  if (!signal || !channel || !own) return null;
  const x = d3.scaleLinear([signal.times[0], signal.times[signal.times.length - 1]], [0, 100]);
  const y = d3.scaleLinear(scale ?? own, [29, 1]);
  const area = d3
    .area(
      (/** @type {number} */ time) => x(time),
      (_, i) => y(channel.min[i] ?? 0),
      (_, i) => y(channel.max[i] ?? 0),
    )
    .defined((_, i) => channel.min[i] !== null);
  return html`
    <figure class="typical">
      <svg viewBox="0 0 100 30" preserveAspectRatio="none" aria-hidden="true"><path d=${area(signal.times)} fill=${colour} stroke=${colour} /></svg>
      <figcaption>${scale ? '' : 'Typical '}${channelName(name)}: ${[...new Set(apart(own[0], own[1]))].join(' to ')}</figcaption>
    </figure>`;
}
