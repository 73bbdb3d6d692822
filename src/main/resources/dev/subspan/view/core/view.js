// What the page shows is one value, and the address holds it. So Back, a reload and a link all give the same view.

import { useEffect, useRef, useState } from '../lib/preact.js';

/** @import { Range } from '../types.js' */

/**
 * @typedef {object} View
 * @property {string | null} stream none stands for the fleet
 * @property {string | null} tab
 * @property {Range | null} range a fixed range, which wins over `last`
 * @property {number | null} last the length of a range that follows the latest sample
 * @property {Range | null} picked the stretch that is picked in the signal
 * @property {string[] | null} channels none leaves the choice to the page
 * @property {string | null} by the period of the usage bars
 * @property {number | null} start the regime with which a cycle starts
 * @property {number | null} cycle when the cycle on show started
 * @property {string | null} tz
 * @property {string | null} find text that the listed streams' names must hold
 * @property {boolean} paused
 */

/**
 * @typedef {object} Navigation
 * @property {View} view
 * @property {(changes: Partial<View>) => void} go takes a step that Back returns from
 * @property {(changes: Partial<View>) => void} adjust changes the present step
 * @property {(changes: Partial<View>) => string} href
 */

const LATEST_TIME = 8e15;

/** @param {string | null | undefined} text */
const integer = text => (text && /^-?\d+$/.test(text) && Math.abs(Number(text)) < LATEST_TIME ? Number(text) : null);

/** @param {(string | null)[]} ends */
function rangeOf(ends) {
  const [from, to] = [integer(ends[0]), integer(ends[1])];
  return from !== null && to !== null && from < to ? { from, to } : null;
}

/**
 * @param {string} hash
 * @returns {View}
 */
function parse(hash) {
  const given = new URLSearchParams(hash.slice(1));
  return {
    stream: given.get('stream'),
    tab: given.get('tab'),
    range: rangeOf([given.get('from'), given.get('to')]),
    last: Math.max(0, integer(given.get('last')) ?? 0) || null,
    picked: rangeOf(given.get('picked')?.split('_') ?? []),
    channels: given.has('channel') ? given.getAll('channel').filter(Boolean) : null,
    by: given.get('by'),
    start: integer(given.get('start')),
    cycle: integer(given.get('cycle')),
    tz: given.get('tz'),
    find: given.get('find'),
    paused: given.has('paused'),
  };
}

/** @param {View} view */
function format({ stream, tab, range, last, picked, channels, by, start, cycle, tz, find, paused }) {
  const pairs = Object.entries({
    stream,
    tab,
    ...(range ?? { last }),
    picked: picked && `${picked.from}_${picked.to}`,
    by,
    start,
    cycle,
    tz,
    find: find || null,
    paused: paused || null,
  }).flatMap(([name, value]) => (value === null ? [] : [[name, String(value)]]));
  const chosen = channels?.length === 0 ? [''] : (channels ?? []);
  return `#${new URLSearchParams([...pairs, ...chosen.map(channel => ['channel', channel])])}`;
}

/**
 * The changes that lead to another stream, or to the fleet. They keep nothing that belongs to this one.
 * @param {View} view
 * @param {string | null} stream
 * @returns {View}
 */
export function towards({ tz, find, tab, last, by }, stream) {
  return { ...parse(''), stream, tz, find, ...(stream !== null && { tab, last, by }) };
}

/** The view in the address, kept up to date. */
export function useView() {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const read = () => setHash(location.hash);
    read();
    addEventListener('hashchange', read);
    return () => removeEventListener('hashchange', read);
  }, []);
  return parse(hash);
}

/**
 * Changes the address for as long as the calling component is on the page, so a late answer cannot move another's view.
 * @param {View} view
 * @returns {Navigation}
 */
export function useNavigation(view) {
  const present = useRef(true);
  useEffect(
    () => () => {
      present.current = false;
    },
    [],
  );
  /** @param {'pushState' | 'replaceState'} how */
  const write = how => (/** @type {Partial<View>} */ changes) => {
    const next = format({ ...parse(location.hash), stream: view.stream, ...changes });
    if (present.current && next !== location.hash) {
      history[how](null, '', next);
      dispatchEvent(new HashChangeEvent('hashchange'));
    }
  };
  return {
    view,
    go: write('pushState'),
    adjust: write('replaceState'),
    href: changes => format({ ...view, ...changes }),
  };
}
