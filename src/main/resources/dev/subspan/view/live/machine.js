// One machine's page. All that it holds ends with it, when the address names another machine.

import { useTitle } from '../core/dom.js';
import { tellingChannels } from '../core/past.js';
import { useQuery } from '../core/query.js';
import { labelOf } from '../core/regimes.js';
import { towards, useNavigation } from '../core/view.js';
import { joined, roughly, sentence } from '../core/words.js';
import { h, html, useRef, useState } from '../lib/preact.js';
import { drawFacts } from '../parts/facts.js';
import { healthFact } from '../parts/health.js';
import { drawNotice } from '../parts/model.js';
import { ScenePage } from '../parts/scene.js';
import { hasStatus, Refusal, routesOf, service } from './api.js';
import { CyclesTab } from './cycles-tab.js';
import { useEditor } from './editor.js';
import { EditsTab } from './edits-tab.js';
import { HealthTab } from './health-tab.js';
import { ModelTab } from './model-tab.js';
import { OverviewTab } from './overview-tab.js';
import { drawRangeBar, rangeOf, useClock } from './range.js';
import { useToast } from './toast.js';
import { UsageTab } from './usage-tab.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { Navigation, View } from '../core/view.js' */
/** @import { Fleet, Machine, Model, Range, Recent, Stream } from '../types.js' */
/** @import { Routes } from './api.js' */
/** @import { Editor } from './editor.js' */

/**
 * What the parts of the page are given.
 * @typedef {object} Page
 * @property {string} name
 * @property {Routes} api this machine's routes, and no other's
 * @property {Navigation} nav
 * @property {Stream} stream
 * @property {Machine | undefined} machine its row of the fleet
 * @property {Clock} clock
 * @property {Range} range
 * @property {unknown} rangeKey stays the same while the range only follows the latest sample
 * @property {string[]} channels
 * @property {(millis: number) => { every: number, revision: number }} refresh options for a query that is to stay fresh
 * @property {Editor | null} editor none for a viewer
 * @property {ReturnType<typeof useToast>} toast
 */

const MODEL_MILLIS = 1000;
const ROW_MILLIS = 2000;
const FIXED_RANGE_MILLIS = 20_000;

const TABS = [
  { id: null, title: 'Overview', component: OverviewTab, ranged: true },
  { id: 'usage', title: 'Usage', component: UsageTab, ranged: true },
  { id: 'cycles', title: 'Cycles', component: CyclesTab, ranged: true },
  { id: 'health', title: 'Health', component: HealthTab, ranged: true },
  { id: 'edits', title: 'Edits', component: EditsTab, ranged: false },
  { id: 'model', title: 'Model', component: ModelTab, ranged: false },
];

/** @param {{ name: string, view: View, canEdit: boolean }} props */
export function MachinePage({ name, view, canEdit }) {
  useTitle(name);
  const api = routesOf(name);
  const nav = useNavigation(view);
  const toast = useToast();
  const [revision, setRevision] = useState(0);
  const editor = useEditor(api, toast, () => setRevision(count => count + 1));
  /** @param {number} millis */
  const live = millis => ({ every: view.paused ? 0 : millis, revision });
  const { data: model, error } = useQuery(
    name,
    abort => /** @type {Promise<Model & { history: Recent }>} */ (api.get('', { history: true }, abort)),
    live(MODEL_MILLIS),
  );
  const row = useQuery(
    name,
    abort => /** @type {Promise<Fleet>} */ (service.get('fleet', { stream: name }, abort)),
    live(ROW_MILLIS),
  );
  const machine = row.data?.streams[0];
  const clock = useClock(view, row.data?.timezone);
  const telling = useTellingChannels(model, machine);

  if (hasStatus(error, 404)) return drawUnknown(name, nav);
  const problem =
    error instanceof Refusal ? error.message : model?.problem && `this stream is stopped: ${model.problem}`;
  const banner = problem && html`<p id="problem" class="banner" role="alert">${sentence(problem)}</p>`;
  if (!model || row.loading) return banner || html`<p class="absent">Loading…</p>`;

  /** @type {Page} */
  const page = {
    name,
    api,
    nav,
    machine,
    clock,
    toast,
    stream: { model, history: model.history, live: true, unit: model.history.tracks.length > 0 ? 'point' : 'sample' },
    range: rangeOf(view, machine),
    rangeKey: [view.range ?? view.last],
    channels: view.channels ?? telling,
    refresh: millis => live(view.range && millis > 0 ? Math.max(millis, FIXED_RANGE_MILLIS) : millis),
    editor: canEdit ? editor : null,
  };
  const { scene } = model.history;
  const content = scene
    ? h(ScenePage, { stream: page.stream, scene, clock, nav, rename: page.editor?.rename })
    : html`${drawNotice(page.stream)}${page.stream.unit === 'point' ? h(ModelTab, page) : drawTabs(page, row.data?.timezone)}`;
  return html`
    ${banner}
    ${content}
    ${editor.dialog(page)}
    ${toast.element}`;
}

/**
 * The choice is kept once there are regimes to tell apart, so that rows do not change as the model learns.
 * @param {Model | undefined} model
 * @param {Machine | undefined} machine
 */
function useTellingChannels(model, machine) {
  const settled = useRef(model);
  if ((settled.current?.clusters.length ?? 0) < 2) settled.current = model;
  const blamed = useRef(/** @type {{ name: string }[]} */ ([]));
  const worst = machine?.channels[0] ?? machine?.peerChannels?.[0];
  if (worst && !blamed.current.some(({ name }) => name === worst.name))
    blamed.current = [worst, ...blamed.current.slice(0, 1)];
  return model && settled.current ? tellingChannels(model.channels, blamed.current, settled.current) : [];
}

/**
 * @param {Page} page
 * @param {string | null | undefined} zone
 */
function drawTabs(page, zone) {
  const { nav, machine, clock } = page;
  const shown = TABS.find(tab => tab.id === nav.view.tab) ?? TABS[0];
  return html`
    ${machine && drawFacts('facts', [presentFact(machine, clock), healthFact(machine, clock), latestFact(machine, clock)])}
    <nav id="tabs" aria-label="Parts of the page">
      ${TABS.map(tab => html`<a href=${nav.href({ tab: tab.id })} data-tab=${tab.id ?? 'overview'} aria-current=${tab === shown && 'page'}>${tab.title}</a>`)}
    </nav>
    ${shown.ranged && drawRangeBar(page, zone)}
    ${h(shown.component, page)}`;
}

/**
 * @param {Machine} machine
 * @param {Clock} clock
 */
const presentFact = ({ cluster, regime, since, quiet }, clock) => ({
  term: quiet ? 'Last regime' : 'Regime now',
  value: cluster === null ? 'None yet' : labelOf({ cluster, name: regime }),
  cluster,
  detail: joined([since !== null && `since ${clock.moment(since)}`]),
});

/**
 * @param {Machine} machine
 * @param {Clock} clock
 */
const latestFact = ({ first, last }, clock) =>
  last !== null && {
    term: 'Latest sample',
    value: clock.moment(last),
    detail: joined([first !== null && `${roughly(last - first)} of history`]),
  };

/**
 * @param {string} name
 * @param {Navigation} nav
 */
const drawUnknown = (name, nav) => html`
  <section id="unknown" class="panel splash" role="alert">
    <h2>There is no machine named “${name}”</h2>
    <p>It may have been deleted, or the link may be mistyped. If it sends a sample, it will appear here.</p>
    <a href=${nav.href(towards(nav.view, null))}>See the machines that there are</a>
  </section>`;
