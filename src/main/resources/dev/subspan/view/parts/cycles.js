// The list of cycles, and one of them beside the others.

import { CycleBand, drawPhases, lengthOf } from '../charts/cycle-band.js';
import { useQuery } from '../core/query.js';
import { keyOf, labelOf, marked } from '../core/regimes.js';
import { counted, joined, sentence } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html } from '../lib/preact.js';
import { level } from './health.js';
import { drawChoice } from './signal-panel.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { Navigation } from '../core/view.js' */
/** @import { ComponentChildren } from '../lib/preact.js' */
/** @import { Cycle, Cycles, Range, Signal } from '../types.js' */

/**
 * @typedef {object} Props
 * @property {Cycles} found
 * @property {Clock} clock
 * @property {Navigation} nav
 * @property {string[]} channels
 * @property {(range: Range, abort: AbortSignal) => Promise<Signal>} signalOf
 * @property {() => void} save
 * @property {ComponentChildren} [startChoice]
 */

const COMPARED = 12;
const LISTED = 500;

/** @param {Cycle} cycle */
const isUnusual = cycle => (cycle.unusual ?? 0) > 1;

/** @param {Cycle} cycle */
const rangeOf = cycle => ({ from: cycle.start, to: cycle.end });

/** @param {Props} props */
export function drawCycles(props) {
  const { found, clock, nav, save, startChoice } = props;
  const complete = found.cycles.filter(cycle => cycle.complete);
  const chosen =
    found.cycles.find(cycle => cycle.start === nav.view.cycle) ??
    d3.greatest(complete.toReversed(), cycle => cycle.unusual ?? 0) ??
    found.cycles[0];
  const summary = [
    counted(complete.length, 'complete cycle'),
    complete.length > 0 && `usually ${clock.length(d3.median(complete, lengthOf) ?? 0)}`,
    complete.length > 0 && `${found.cycles.filter(isUnusual).length} unusual`,
    found.start !== null && `each starts with ${labelOf({ cluster: found.start, name: found.startName })}`,
  ];
  return html`
    <div class=${chosen ? 'halves' : ''}>
      <section id="cycles" class="panel">
        <div class="bar">
          <h2 class="grow">Cycles</h2>
          ${startChoice}
          ${chosen && html`<button id="cycles-csv" type="button" onClick=${save}>Export CSV</button>`}
        </div>
        ${found.note && html`<p class="banner calm">${sentence(found.note)}</p>`}
        ${chosen && html`<p id="cycles-summary">${joined(summary)}</p>${drawTable(props, chosen)}`}
      </section>
      ${chosen && h(Comparison, { ...props, chosen })}
    </div>`;
}

/**
 * The unusual come first, so that none is lost in a long list.
 * @param {Props} props
 * @param {Cycle} chosen
 */
function drawTable({ found: { cycles }, clock, nav }, chosen) {
  const listed = d3
    .sort(
      cycles,
      cycle => (isUnusual(cycle) ? -(cycle.unusual ?? 0) : 0),
      cycle => -cycle.start,
    )
    .slice(0, LISTED);
  const longest = d3.max(listed, lengthOf) ?? 1;
  const regimes = new Map(listed.flatMap(cycle => cycle.phases).map(phase => [keyOf(phase), phase]));
  return html`
    <ul class="legend" aria-label="Legend">${[...regimes.values()].map(phase => html`<li>${marked(phase)}</li>`)}</ul>
    <div class="scroll tall">
      <table>
        <thead><tr><th>Started</th><th>Length</th><th class="fill">Phases</th><th>Unusual</th></tr></thead>
        <tbody>
          ${listed.map(
            cycle => html`
            <tr key=${cycle.start} aria-current=${cycle === chosen} onClick=${() => nav.adjust({ cycle: cycle.start })}>
              <th><button type="button" class="plain">${clock.moment(cycle.start)}</button></th>
              <td>${clock.length(lengthOf(cycle))}</td>
              <td class="fill">${drawPhases(cycle, longest, clock)}${cycle.why && html`<p class="hint wide">${sentence(cycle.why)}</p>`}</td>
              <td class=${isUnusual(cycle) ? 'bad' : 'soft'}>${cycle.complete || isUnusual(cycle) ? level(cycle.unusual ?? 0) : 'open'}</td>
            </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <p class="hint">
      Above 1, a cycle's phases differ from the usual ones. Those come first, and then the latest.
      ${cycles.length > LISTED && ` The first ${LISTED} are listed; the CSV has all.`}
    </p>`;
}

/** @param {Props & { chosen: Cycle }} props */
function Comparison({ found, chosen, clock, nav, channels, signalOf }) {
  const usual = found.cycles.filter(cycle => cycle !== chosen && cycle.complete && !isUnusual(cycle));
  const compared = [chosen, ...d3.sort(usual, cycle => Math.abs(cycle.start - chosen.start)).slice(0, COMPARED)];
  const {
    data: runs,
    error,
    loading,
  } = useQuery(compared.map(rangeOf), async abort => {
    const loaded = [];
    for (const cycle of compared) loaded.push({ cycle, signal: await signalOf(rangeOf(cycle), abort) });
    return loaded;
  });
  const names = runs?.[0].signal.channels.map(channel => channel.name) ?? [];
  return html`
    <section id="cycle" class="panel">
      <div class="bar">
        <h2 class="grow">${clock.span(rangeOf(chosen))}</h2>
        ${drawChoice(names, channels, nav)}
        <a href=${nav.href({ tab: null, range: rangeOf(chosen), picked: null })} onClick=${() => scrollTo(0, 0)}>Open in the signal</a>
      </div>
      ${chosen.why && html`<p class="banner warn">${sentence(chosen.why)}</p>`}
      ${error && html`<p class="banner">${sentence(error.message)}</p>`}
      <div aria-busy=${loading}>
        ${runs && h(CycleBand, { own: runs[0], others: runs.slice(1), channels: names.filter(name => channels.includes(name)), clock })}
      </div>
      <p class="hint">
        ${compared.length > 1 ? `The line is this cycle. The band holds the middle four fifths of the ${counted(compared.length - 1, 'usual cycle')} nearest to it.` : 'There is no usual cycle to compare it with.'}
      </p>
    </section>`;
}
