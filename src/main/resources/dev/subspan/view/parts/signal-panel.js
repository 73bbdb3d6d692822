// The signal with its legend, its choice of channels, and the track if two of them are a position.

import { TrackMap } from '../charts/map.js';
import { Signal, usePointing, zoomedOut } from '../charts/signal.js';
import { pathOf } from '../core/paths.js';
import { keyOf, marked } from '../core/regimes.js';
import { channelName, sentence } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html, useMemo } from '../lib/preact.js';

/** @import { Navigation } from '../core/view.js' */
/** @import { ComponentChildren } from '../lib/preact.js' */
/** @import { Range } from '../types.js' */

const LEGEND_LENGTH = 30;

/** @param {Omit<Parameters<typeof Signal>[0], 'pointing'> & { range: Range, exports?: ComponentChildren }} props `range` is that of the address */
export function SignalPanel(props) {
  const { past, nav, channels, baseline, range, exports } = props;
  const { signal } = past;
  const pointing = usePointing();
  const tracks = useMemo(() => pathOf(past), [past]);
  const regimes = new Map(past.intervals.map(interval => [keyOf(interval), interval]));
  const keys = [
    ['outliers', 'Outliers', signal.outliers],
    ['event', 'Event', signal.events],
    ['taught', 'Taught', signal.taught],
    ['baseline', 'Baseline', baseline.filter(({ from, to }) => to > past.range.from && from < past.range.to)],
  ].filter(([, , items]) => items.length > 0);
  return html`
    <section id="signal-panel" class="panel">
      <div class="bar">
        <h2>${tracks ? 'Track and signal' : 'Signal'}</h2>
        <ul id="signal-legend" class="legend grow" aria-label="Legend">
          ${d3
            .sort(regimes.values(), regime => regime.cluster)
            .slice(0, LEGEND_LENGTH)
            .map(regime => html`<li>${marked(regime)}</li>`)}
          ${keys.map(([kind, word]) => html`<li class="soft"><i class="key ${kind}" />${word}</li>`)}
        </ul>
        ${drawChoice(
          signal.channels.map(channel => channel.name),
          channels,
          nav,
        )}
        <button id="zoom-out" type="button" onClick=${() => nav.go({ range: zoomedOut(range) })}>Zoom out</button>
        ${exports}
      </div>
      ${past.note && html`<p id="signal-note" class="banner calm" role="status">${sentence(past.note)}</p>`}
      <div class=${tracks ? 'mapped' : ''}>
        ${tracks && h(TrackMap, { tracks, range: past.range, picked: nav.view.picked, pointing, crowded: false })}
        <div key="signal">${h(Signal, { ...props, pointing })}</div>
      </div>
    </section>`;
}

/**
 * @param {string[]} names
 * @param {string[]} shown
 * @param {Navigation} nav
 */
export function drawChoice(names, shown, nav) {
  /** @param {string} name */
  const toggle = name =>
    nav.adjust({ channels: shown.includes(name) ? shown.filter(each => each !== name) : [...shown, name] });
  return (
    names.length > 0 &&
    html`
    <details id="channels" class="menu">
      <summary>Channels (${names.filter(name => shown.includes(name)).length} of ${names.length})</summary>
      <div>
        ${names.map(
          name => html`
          <label key=${name}><input type="checkbox" value=${name} checked=${shown.includes(name)} onChange=${() => toggle(name)} />${channelName(name)}</label>`,
        )}
      </div>
    </details>`
  );
}
