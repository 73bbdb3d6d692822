// The page of --report, drawn from the JSON inside it.

import { clockIn, ELAPSED, POSITIONS } from './core/clock.js';
import { saveFile, useTitle } from './core/dom.js';
import { signalWithin, tellingChannels } from './core/past.js';
import { withSpeed } from './core/paths.js';
import { useNavigation, useView } from './core/view.js';
import { counted, joined, percent } from './core/words.js';
import d3 from './lib/d3.js';
import { h, html, render, useMemo } from './lib/preact.js';
import { drawCards } from './parts/cards.js';
import { drawCycles } from './parts/cycles.js';
import { drawChooser, drawLogo } from './parts/frame.js';
import { drawAlarm } from './parts/health.js';
import { drawModelFacts, drawNotice, ModelPictures } from './parts/model.js';
import { ScenePage } from './parts/scene.js';
import { SignalPanel } from './parts/signal-panel.js';
import { drawUsage, periodFor, visitsInWords } from './parts/usage.js';

/** @import { Clock } from './core/clock.js' */
/** @import { Navigation } from './core/view.js' */
/** @import { Card } from './parts/cards.js' */
/** @import { Account, Course, Range, Report, Reported, Stream } from './types.js' */

/** A smaller time counts from something other than 1970. */
const EARLIEST_DATE = 1e8;

/**
 * @param {Reported['history'] | undefined} history
 * @param {string} zone
 */
function clockOf(history, zone) {
  if (!history?.course?.timed && !history?.scene?.timed) return POSITIONS;
  const times = history.scene?.paths.at(-1)?.times ?? history.course?.signal.times;
  return (times?.at(-1) ?? 0) < EARLIEST_DATE ? ELAPSED : clockIn(zone);
}

/** @param {{ report: Report }} props */
function Page({ report }) {
  const view = useView();
  useTitle(report.title);
  const reported = report.streams.find(stream => stream.name === view.stream) ?? report.streams[0];
  const nav = useNavigation(view);
  const history = reported?.history;
  const clock = useMemo(() => clockOf(history, report.timezone), [history, report]);
  return html`
    <header>
      ${drawLogo()}
      <span id="source" class="soft">Report on ${report.title}</span>
      ${
        report.streams.length > 1 &&
        drawChooser(
          report.streams.map(stream => stream.name),
          reported.name,
          nav,
        )
      }
      <span class="grow" />
      ${clock.zone && html`<span id="zone" class="soft">${clock.zone} time</span>`}
    </header>
    <main class="stack">
      ${reported ? h(StreamReport, { key: reported.name, report, reported, clock, nav }) : html`<section id="empty" class="panel splash"><h2>The file gave no samples</h2></section>`}
    </main>`;
}

/** @param {{ report: Report, reported: Reported, clock: Clock, nav: Navigation }} props */
function StreamReport({ report, reported, clock, nav }) {
  const { model, history, account, condition } = reported;
  /** @type {Stream} */
  const stream = {
    model,
    history,
    live: false,
    unit: report.command === 'cluster' ? 'row' : history.tracks.length > 0 ? 'point' : 'sample',
  };
  const course = useMemo(
    () =>
      history.course?.signal.times.length
        ? { ...history.course, signal: withSpeed(history.course.signal, model) }
        : null,
    [history, model],
  );
  if (history.scene) return h(ScenePage, { stream, scene: history.scene, clock, nav });
  const channels =
    nav.view.channels ??
    tellingChannels(course?.signal.channels.map(channel => channel.name) ?? [], condition.channels, model);
  const file = joined([report.title.replace(/\.\w+(\.gz)?$/, ''), report.streams.length > 1 && reported.name], '-');
  return html`
    ${drawNotice(stream)}
    ${drawModelFacts(stream)}
    ${drawAlarm({ ...condition, departedSince: !clock.timed ? null : condition.since }, clock)}
    ${course && h(FileSignal, { course, account, clock, nav, channels })}
    ${model.clusters.length > 0 && html`<h2>${stream.unit === 'point' ? 'Motions' : 'Regimes'} in the whole file</h2>`}
    ${drawCards(cardsOf(reported, stream.unit, clock), model, channels)}
    ${account && course && drawTables(account, course, { clock, nav, channels, file })}
    ${h(ModelPictures, { stream, clock, affinity: report.affinity })}`;
}

/** @param {{ course: Course, account: Account | null, clock: Clock, nav: Navigation, channels: string[] }} props */
function FileSignal({ course, account, clock, nav, channels }) {
  const { signal } = course;
  const first = account?.usage.start ?? signal.times[0];
  const end = account?.usage.end ?? signal.times[signal.times.length - 1] + 1;
  const asked = nav.view.range;
  const [from, to] =
    asked && asked.from < end && asked.to > first
      ? [Math.max(first, asked.from), Math.min(end, asked.to)]
      : [first, end];
  const past = useMemo(() => {
    const intervals = (account?.intervals ?? runsOf(course)).filter(
      interval => interval.end > from && interval.start < to,
    );
    return { range: { from, to }, intervals, signal: signalWithin(course.signal, { from, to }) };
  }, [course, account, from, to]);
  return h(SignalPanel, { past, range: past.range, clock, nav, channels, baseline: [], loading: false });
}

/**
 * The stretches of one answer, which stand in for intervals where the rows have no time order.
 * @param {Course} course
 */
const runsOf = ({ segments }) =>
  segments.map(({ cluster, start, end }, i) => ({
    cluster,
    name: null,
    start,
    end: segments[i + 1]?.start ?? end + 1,
  }));

/**
 * The shares are those of the command's summary: of the time where rows have a time order, and else of the rows.
 * @param {Reported} reported
 * @param {string} unit
 * @param {Clock} clock
 * @returns {Card[]}
 */
function cardsOf({ model, history: { course }, account }, unit, clock) {
  const counts = course?.counts.length
    ? course.counts
    : model.clusters.map(({ id, size }) => ({ cluster: id, count: size }));
  const total = d3.sum(counts, each => each.count) || 1;
  return model.clusters.map(({ id: cluster, name }) => {
    if (!account || !course) {
      const count = counts.find(each => each.cluster === cluster)?.count ?? 0;
      return { cluster, name, share: percent(count / total), use: counted(count, unit) };
    }
    const use = account.usage.regimes.find(each => each.cluster === cluster);
    if (!use) return { cluster, name, share: '', use: 'Not in this file' };
    const [from, to] = [0.2, 0.8].map(d3.interpolate(use.typicalStart ?? 0, use.typicalEnd ?? 0));
    return {
      cluster,
      name,
      share: percent(use.share),
      use: visitsInWords(use, clock),
      typical: signalWithin(course.signal, { from, to }),
    };
  });
}

/**
 * @param {Account} account
 * @param {Course} course
 * @param {{ clock: Clock, nav: Navigation, channels: string[], file: string }} page
 */
function drawTables({ usage, usageCsv, tables, cycles, cyclesCsv }, { signal }, { clock, nav, channels, file }) {
  /** @type {(csv: string, ...words: unknown[]) => void} */
  const saveCsv = (csv, ...words) =>
    saveFile(new Blob([csv], { type: 'text/csv' }), `${joined([file, ...words], '-')}.csv`);
  /** @param {string | null} by */
  const tableBy = by => tables.find(table => table.by === by);
  const table = tableBy(nav.view.by) ?? tableBy(periodFor({ from: usage.start, to: usage.end })) ?? tables.at(-1);
  /** @param {string | null} by */
  const save = by => saveCsv(tableBy(by)?.csv ?? usageCsv, 'usage', by && `by-${by}`);
  /** @param {Range} range */
  const signalOf = async range => signalWithin(signal, range);
  return html`
    ${drawUsage({ usage: { ...usage, periods: table?.periods }, by: table?.by ?? null, choices: tables.map(each => each.by), clock, nav, save })}
    ${cycles.cycles.length > 1 && drawCycles({ found: cycles, clock, nav, channels, signalOf, save: () => saveCsv(cyclesCsv, 'cycles') })}`;
}

render(h(Page, { report: JSON.parse(document.querySelector('#content')?.textContent ?? '') }), document.body);
