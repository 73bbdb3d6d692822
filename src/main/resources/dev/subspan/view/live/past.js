// Loads a machine's history, and draws its signal.

import { NO_SIGNAL } from '../core/past.js';
import { withSpeed } from '../core/paths.js';
import { useQuery } from '../core/query.js';
import { joined, sentence } from '../core/words.js';
import { h, html } from '../lib/preact.js';
import { SignalPanel } from '../parts/signal-panel.js';
import { Refusal } from './api.js';

/** @import { Query } from '../core/query.js' */
/** @import { ComponentChildren } from '../lib/preact.js' */
/** @import { Past, Range, Segments, Signal, Usage, Visited } from '../types.js' */
/** @import { Routes } from './api.js' */
/** @import { Page } from './machine.js' */

const REFRESH_MILLIS = 2000;
const TYPICAL_SAMPLES = 120;
const EXPORT_POINTS = 20_000;

/**
 * The three parts have different retention, so one that is refused leaves the others.
 * @param {Page} page
 * @returns {Query<Past & { usage: Usage | undefined }>}
 */
export function usePast({ api, range, rangeKey, refresh, stream }) {
  /** @param {AbortSignal} abort */
  const load = async abort => {
    /** @type {Set<string | null | undefined>} */
    const notes = new Set();
    /** @param {Error} error */
    const note = error => {
      if (!(error instanceof Refusal) || error.status >= 500) throw error;
      notes.add(error.message);
      return undefined;
    };
    const points = Math.max(200, Math.min(2000, innerWidth));
    const [signal = NO_SIGNAL, segments, usage] = await Promise.all([
      /** @type {Promise<Signal>} */ (api.get('/signal', { ...range, to: range.to - 1, points }, abort)).catch(note),
      /** @type {Promise<Segments>} */ (api.get('/segments', range, abort)).catch(note),
      /** @type {Promise<Usage>} */ (api.get('/usage', range, abort)).catch(note),
    ]);
    notes.add(signal.note ?? segments?.note);
    return {
      range,
      signal: withSpeed(signal, stream.model),
      intervals: segments?.intervals ?? [],
      usage,
      note: joined(
        [...notes].map(words => words && sentence(words)),
        ' ',
      ),
    };
  };
  return useQuery(rangeKey, load, refresh(REFRESH_MILLIS));
}

/**
 * The middle of a regime's typical visit, short enough to show how the signal moves.
 * @param {Routes} api
 * @param {Visited} regime
 * @param {AbortSignal} abort
 * @returns {Promise<Signal | undefined>}
 */
export async function loadTypical(api, { typicalStart: from, typicalEnd: to }, abort) {
  if (from === null || to === null) return undefined;
  try {
    /** @type {Segments} */
    const { segments } = await api.get('/segments', { from, to }, abort);
    const middle = (from + to) / 2;
    const around = segments.findLast(segment => segment.start <= middle);
    const pace = around?.end ? (around.end - around.start) / around.samples : Number.POSITIVE_INFINITY;
    const half = Math.min(to - from, TYPICAL_SAMPLES * pace) / 2;
    return await api.get(
      '/signal',
      { from: Math.ceil(middle - half), to: Math.ceil(middle + half) - 1, points: 2 * TYPICAL_SAMPLES },
      abort,
    );
  } catch (error) {
    // A signal that is past retention only leaves out a picture.
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/**
 * What a query that has no data yet says for itself.
 * @param {Query<unknown>} query
 */
export const drawWait = ({ data, error }) =>
  error
    ? error instanceof Refusal && html`<p class="banner" role="alert">${sentence(error.message)}</p>`
    : data === undefined && html`<p class="absent">Loading…</p>`;

/**
 * @param {Page} page
 * @param {Query<Past>} query
 * @param {{ baseline?: Range[], actions?: (picked: Range) => ComponentChildren }} extras
 */
export function drawSignal({ name, api, nav, clock, range, channels, toast }, query, { baseline = [], actions }) {
  const past = query.data;
  if (!past) return drawWait(query);
  const names = past.signal.channels.map(channel => channel.name);
  const known = channels.length === 0 ? nav.view.channels !== null : channels.some(channel => names.includes(channel));
  /** @type {(route: string, title: string, more?: object) => unknown} */
  const saver = (route, title, more) => html`
    <button type="button" data-route=${route} onClick=${() => api.save(`/${route}`, { ...range, ...more }, `${name}-${route}`).catch(toast.fail)}>${title}</button>`;
  const moves = past.signal.position?.geographic;
  const saveMap = () => api.save('/segments', range, `${name}-segments`, 'geojson').catch(toast.fail);
  const map = html`<button id="geojson" type="button" onClick=${saveMap}>Segments as GeoJSON</button>`;
  const exports = html`
    <details id="exports" class="menu">
      <summary>${moves ? 'Export' : 'Export CSV'}</summary>
      <div>${saver('signal', 'Signal', { points: EXPORT_POINTS })}${saver('segments', 'Segments')}${saver('events', 'Events')}${moves && map}</div>
    </details>`;
  return h(SignalPanel, {
    past,
    clock,
    nav,
    range,
    baseline,
    actions,
    exports,
    channels: known ? channels : names.slice(0, 4),
    loading: query.loading,
  });
}
