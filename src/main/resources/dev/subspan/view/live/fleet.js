// A row for each machine, the worst first.

import { useQuery } from '../core/query.js';
import { colourOf, marked } from '../core/regimes.js';
import { towards } from '../core/view.js';
import { counted, joined, sentence, shortened, whole } from '../core/words.js';
import { html } from '../lib/preact.js';
import { healthFact, isOdd } from '../parts/health.js';
import { Refusal, service } from './api.js';
import { drawZone, useClock } from './range.js';
import { useToast } from './toast.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { Navigation } from '../core/view.js' */
/** @import { Fleet, Machine } from '../types.js' */

const POLL_MILLIS = 1000;
const FLEET_LENGTH = 1000;

/** @param {{ nav: Navigation }} props */
export function FleetPage({ nav }) {
  const contains = nav.view.find;
  const { data: fleet, error } = useQuery(
    [contains],
    abort => /** @type {Promise<Fleet>} */ (service.get('fleet', { contains, limit: FLEET_LENGTH }, abort)),
    { every: POLL_MILLIS },
  );
  const clock = useClock(nav.view, fleet?.timezone);
  const toast = useToast();
  const problem =
    error instanceof Refusal && html`<p id="problem" class="banner" role="alert">${sentence(error.message)}</p>`;
  if (!fleet) return problem;
  const { from, to, total, departed, quiet, streams } = fleet;
  const odd = streams.filter(isOdd).length;
  const summary = [
    counted(total, 'machine'),
    `${whole(departed)} departed`,
    odd > 0 && `${whole(odd)} unlike ${odd === 1 ? 'its' : 'their'} peers`,
    `${whole(quiet)} quiet`,
    streams.length < total && `the worst ${whole(streams.length)} are listed`,
  ];
  const save = () =>
    service.save('fleet/usage', { from, to, contains, by: 'shift', tz: clock.zone }, 'fleet-usage').catch(toast.fail);
  return html`
    ${problem}
    <section id="fleet" class="panel">
      <div class="bar">
        <h2>Fleet</h2>
        <span id="fleet-summary" class="grow">${joined(summary)}</span>
        ${drawZone(clock, fleet.timezone, nav)}
        ${from < to && html`<button id="fleet-csv" type="button" onClick=${save}>Usage by shift, CSV</button>`}
      </div>
      <div class="heads" aria-hidden="true">
        <span>Machine</span><span>Health</span><span>Regime</span><span id="fleet-range">${from < to ? clock.span(fleet) : 'Last day'}</span>
      </div>
      <ol aria-label="Machines, the worst first">${streams.map(machine => drawRow(machine, clock, nav))}</ol>
    </section>
    ${toast.element}`;
}

/**
 * @param {Machine} machine
 * @param {Clock} clock
 * @param {Navigation} nav
 */
function drawRow(machine, clock, nav) {
  const { name, cluster, regime, since, strip } = machine;
  const { value, detail, tone } = healthFact(machine, clock);
  const stops = strip.flatMap((id, i) =>
    id === strip[i + 1] ? [] : [`${id < 0 ? 'transparent' : colourOf(id)} 0 ${(100 * (i + 1)) / strip.length}%`],
  );
  return html`
    <li key=${name} data-health=${machine.health}>
      <div><a href=${nav.href(towards(nav.view, name))}>${shortened(name, 80)}</a><small>${machine.fleet}</small></div>
      <div><b class=${tone}>${value}</b><small>${detail}</small></div>
      <div>
        <b>${cluster === null ? 'No regime yet' : marked({ cluster, name: regime })}</b>
        <small>${since !== null && `since ${clock.moment(since)}`}</small>
      </div>
      <div class="strip" aria-hidden="true" style=${{ backgroundImage: `linear-gradient(to right, ${stops.join(', ')})` }} />
    </li>`;
}
