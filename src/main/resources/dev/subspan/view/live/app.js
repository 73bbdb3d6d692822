// The dashboard: which page the address asks for, and whether the service is there.

import { onSubmit, withValue } from '../core/dom.js';
import { useQuery } from '../core/query.js';
import { towards, useNavigation, useView } from '../core/view.js';
import { joined, sentence, shortened } from '../core/words.js';
import { h, html, useLayoutEffect, useRef, useState } from '../lib/preact.js';
import { drawList } from '../parts/facts.js';
import { drawChooser, drawLogo } from '../parts/frame.js';
import { hasStatus, Refusal, service, token } from './api.js';
import { FleetPage } from './fleet.js';
import { MachinePage } from './machine.js';

/** @import { Navigation } from '../core/view.js' */
/** @import { Status } from '../types.js' */
/** @typedef {{ status: Status, names: string[], find: string | null }} Overview */

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 15_000;
const MENU_LENGTH = 500;
const FILTER_FROM = 20;
const CONFLICTS_SHOWN = 3;

/**
 * @param {string | null} find
 * @param {AbortSignal} abort
 * @returns {Promise<Overview>}
 */
async function loadOverview(find, abort) {
  /** @type {Status} */
  const status = await service.get('status', {}, abort, PATIENCE_MILLIS);
  /** @type {{ name: string }[]} */
  const streams = await service.get('streams', { contains: find, limit: MENU_LENGTH }, abort, PATIENCE_MILLIS);
  return { status, names: streams.map(stream => stream.name), find };
}

export function App() {
  const view = useView();
  const nav = useNavigation(view);
  const [tries, setTries] = useState(0);
  const [locked, setLocked] = useState(false);
  const { data, error, loading } = useQuery([view.find, tries], abort => loadOverview(view.find, abort), {
    every: locked ? 0 : POLL_MILLIS,
  });
  if (!loading && locked !== hasStatus(error, 401)) setLocked(!locked);
  if (locked) {
    return html`
      <header>${drawLogo()}<span class="grow" /><span id="connection" role="status">Locked</span></header>
      <main>${h(Login, { refused: !loading && token.get() !== null, tried: () => setTries(tries + 1) })}</main>`;
  }
  const several = data !== undefined && (data.names.length > 1 || Boolean(data.find));
  const name = view.stream ?? (several ? undefined : data?.names[0]);
  const { state, word, trouble } = connectionOf(data?.status, error, view.paused);
  // The key gives each machine components, and so state, of its own.
  const page = () =>
    name !== undefined
      ? h(MachinePage, { key: name, name, view: { ...view, stream: name }, canEdit: data?.status.canEdit !== false })
      : several
        ? h(FleetPage, { nav })
        : data && drawEmpty(data.status);
  return html`
    <header>
      ${drawLogo()}
      ${name !== undefined && several && html`<a id="to-fleet" href=${nav.href(towards(view, null))}>Fleet</a>`}
      ${name !== undefined && drawChooser(data?.names ?? [], name, nav)}
      ${(view.find !== null || data?.find || (data?.names.length ?? 0) >= FILTER_FROM) && drawFilter(nav)}
      <span class="grow" />
      ${data?.status.canEdit === false && html`<span id="read-only" class="soft">Read only</span>`}
      <span id="connection" role="status" data-state=${state}>${word}</span>
      ${name !== undefined && html`<button id="pause" type="button" onClick=${() => nav.adjust({ paused: !view.paused })}>${view.paused ? 'Resume' : 'Pause'}</button>`}
    </header>
    <main>
      ${trouble && html`<p id="trouble" class="banner" role="alert">${trouble}</p>`}
      ${name === undefined && drawConflicts(data?.status.conflicts ?? [])}
      <div class=${error ? 'stack stale' : 'stack'}>${data && page()}</div>
    </main>`;
}

/**
 * @param {Status | undefined} status
 * @param {Error | undefined} error
 * @param {boolean} paused
 */
function connectionOf(status, error, paused) {
  if (error) {
    const trouble = `${sentence(error.message)} Trying again${status ? '; what you see is out of date' : ''}.`;
    return { state: 'lost', word: error instanceof Refusal ? 'Unavailable' : 'Disconnected', trouble };
  }
  if (!status) return { state: 'connecting', word: 'Connecting' };
  if (!status.ready)
    return { state: 'lost', word: 'Not ready', trouble: `Subspan is not ready: ${status.problems.join('; ')}.` };
  return paused ? { state: 'paused', word: 'Paused' } : { state: 'live', word: 'Live' };
}

/** @param {Navigation} nav */
const drawFilter = nav => html`
  <input id="filter" type="search" placeholder="Find by name" aria-label="Text that streams' names must hold"
    value=${nav.view.find ?? ''} onInput=${withValue(find => nav.adjust({ find }))} />`;

/** @param {NonNullable<Status['conflicts']>} conflicts */
function drawConflicts(conflicts) {
  const shown = conflicts.slice(0, CONFLICTS_SHOWN).map(({ stream, problem }) => `${stream}: ${problem}`);
  const words = joined(
    [...shown, conflicts.length > shown.length && `and ${conflicts.length - shown.length} more`],
    '; ',
  );
  return words && html`<p id="conflicts" class="banner">Today's settings stop some stored streams. ${words}.</p>`;
}

/** @param {Status} status */
function drawEmpty({ recentDeadLetters }) {
  const refused = recentDeadLetters.map(({ stream, reason, partition, offset }) => ({
    lead: shortened(stream, 40),
    text: reason,
    where: `partition ${partition}, offset ${offset}`,
  }));
  return html`
    <section id="empty" class="panel splash">
      <h2>No samples yet</h2>
      <p>Subspan is waiting for records on its samples topic. Each record key becomes a stream, and appears here.</p>
      <pre>${'subspan example pump > pump.csv\nsubspan send pump.csv --key pump-7'}</pre>
      <p class="hint">To look round with simulated machines, run <code>subspan demo</code> instead.</p>
      ${refused.length > 0 && drawList('strays', 'Records have come, but were refused', refused)}
    </section>`;
}

/** @param {{ refused: boolean, tried: () => void }} props */
function Login({ refused, tried }) {
  const field = useRef(/** @type {HTMLInputElement | null} */ (null));
  useLayoutEffect(() => field.current?.focus(), []);
  const submit = () => {
    token.set(field.current?.value.trim() ?? '');
    field.current?.form?.reset();
    tried();
  };
  return html`
    <form id="login" class="panel splash" onSubmit=${onSubmit(submit)}>
      <h2>This Subspan needs a token</h2>
      <p>Enter the value of <code>http.token</code>, or of <code>http.viewer-token</code> to look only. It is kept until this tab closes.</p>
      <p class="bar">
        <input id="token" ref=${field} type="password" aria-label="Token" autocomplete="off" required pattern="\\s*[!-~]+\\s*" />
        <button class="primary">Open</button>
      </p>
      <p id="refused" class="bad" role="alert">${refused && 'That token was refused.'}</p>
    </form>`;
}
