// The live page. It asks again only after the last answer has come, so a slow browser makes fewer requests.

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 15000;
const MENU_LENGTH = 500;
const FILTER_FROM = 20;
const TOKEN_KEY = 'subspan-token';

let shown = null;
let paused = false;
let round = 0;
let nextPoll;
let toastEnd;

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Paths are relative, so the page also works under a proxy's prefix. */
async function call(method, path, body) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`api/${path}`, {
    method,
    headers: { ...(token && { Authorization: `Bearer ${token}` }), ...(body && { 'Content-Type': 'application/json' }) },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MILLIS),
  });
  if (response.ok) return response.json();
  const cause = await response.json().then(answer => answer.error, () => null);
  throw new Refusal(response.status, cause ?? `HTTP status ${response.status}`);
}

/** A browser would take the names "." and ".." for steps in the path, so they go in the query. */
function streamPath(name, rest = '', query = {}) {
  const dots = /^\.{0,2}$/.test(name);
  return `streams/${dots ? '-' : encodeURIComponent(name)}${rest}?${new URLSearchParams({ ...query, ...(dots && { stream: name }) })}`;
}

/** The stream in the address, else the one on show, else the first. The filter reaches those past the menu's end. */
function chooseStream(names, filter) {
  const wanted = new URLSearchParams(location.hash.slice(1)).get('stream') ?? shown?.name;
  const partial = filter !== '' || names.length === MENU_LENGTH;
  const name = names.includes(wanted) || (partial && wanted !== undefined) ? wanted : names[0];
  offerStreams(name === undefined || names.includes(name) ? names : [name, ...names], name);
  d3.select('#chooser').property('hidden', name === undefined);
  d3.select('#filter').property('hidden', filter === '' && names.length < FILTER_FROM);
  return name;
}

async function poll() {
  clearTimeout(nextPoll);
  const mine = ++round;
  try {
    const contains = d3.select('#filter').property('value');
    const status = await call('GET', 'status');
    const streams = await call('GET', `streams?${new URLSearchParams({ contains, limit: MENU_LENGTH })}`);
    if (mine !== round) return;
    const name = chooseStream(streams.map(stream => stream.name), contains);
    const model = name === undefined ? null : await call('GET', streamPath(name, '', { history: true }));
    if (mine !== round) return;
    show(model && { name, model, history: model.history, live: true }, status);
  } catch (failure) {
    if (mine !== round) return;
    if (failure.status === 401) {
      askForToken();
      return;
    }
    showFailure(failure);
  }
  if (!paused && !document.hidden) nextPoll = setTimeout(poll, POLL_MILLIS);
}

function show(stream, status) {
  shown = stream;
  document.title = stream ? `${stream.name} · Subspan` : 'Subspan';
  d3.select('#login').property('hidden', true);
  d3.select('#empty').property('hidden', stream !== null);
  d3.selectAll('#stream, #actions').property('hidden', stream === null).classed('stale', false);
  if (stream) drawStream(stream, rename);
  d3.select('#strays').property('hidden', status.recentDeadLetters.length === 0);
  drawList('#strays ol', status.recentDeadLetters, '',
    letter => ({ lead: shortened(letter.stream, 40), text: letter.reason, where: `partition ${letter.partition}, offset ${letter.offset}` }));
  const trouble = !status.ready ? `Subspan is not ready: ${status.problems.join('; ')}.`
    : stream?.model.problem ? `This stream is stopped: ${stream.model.problem}.` : '';
  if (trouble) setConnection('lost', status.ready ? 'Stopped' : 'Not ready', trouble);
  else setConnection(paused ? 'paused' : 'live', paused ? 'Paused' : 'Live', '');
}

function showFailure(failure) {
  if (shown?.name !== d3.select('#streams').property('value')) {
    shown = null;
    d3.selectAll('#stream, #actions').property('hidden', true);
  }
  const refused = failure instanceof Refusal;
  if (!refused && failure.name !== 'TimeoutError' && !/fetch|network|load failed/i.test(failure.message)) console.error(failure);
  const cause = refused ? `Subspan says: ${failure.message}.` : 'Subspan does not answer.';
  setConnection('lost', refused ? 'Unavailable' : 'Disconnected', `${cause} Trying again${shown ? '; what you see is out of date' : ''}.`);
  d3.select('#stream').classed('stale', true);
  d3.select('#empty').property('hidden', true);
}

function setConnection(state, word, trouble) {
  const say = (selector, words) => d3.select(selector).filter(function () { return this.textContent !== words; }).text(words);
  d3.select('#connection').attr('data-state', state);
  d3.select('#trouble').property('hidden', !trouble);
  // These are live regions: a screen reader would repeat text that is set again.
  say('#connection', word);
  say('#trouble', trouble);
}

function askForToken() {
  d3.select('#refused').text(sessionStorage.getItem(TOKEN_KEY) ? 'That token was refused.' : '');
  sessionStorage.removeItem(TOKEN_KEY);
  setConnection('locked', 'Locked', '');
  d3.selectAll('#stream, #actions, #chooser, #filter, #empty').property('hidden', true);
  d3.select('#login').property('hidden', false);
  document.querySelector('#token').focus();
}

async function act(request, success) {
  const words = await request.then(() => success, failure => `That failed: ${failure.message}.`);
  d3.select('#toast').text(words);
  clearTimeout(toastEnd);
  toastEnd = setTimeout(() => d3.select('#toast').text(''), 6000);
  poll();
}

function rename(stream, id, name) {
  act(call('PUT', streamPath(stream, `/clusters/${id}/name`), { name }),
    name ? `Cluster ${id} is now named ${name}.` : `Cluster ${id} has no name now.`);
}

d3.select('#streams').on('change', event => { location.hash = new URLSearchParams({ stream: event.target.value }); });
d3.select('#filter').on('input', poll);
d3.select('#solve').on('click', () => act(call('POST', streamPath(shown.name, '/solve')), 'A full solve has been asked for.'));
d3.select('#pause').on('click', event => {
  paused = !paused;
  event.target.textContent = paused ? 'Resume' : 'Pause';
  poll();
});
d3.select('#login').on('submit', event => {
  event.preventDefault();
  sessionStorage.setItem(TOKEN_KEY, d3.select('#token').property('value').trim());
  event.target.reset();
  poll();
});
addEventListener('hashchange', poll);
addEventListener('resize', () => shown && !document.querySelector('#stream').hidden && drawStream(shown, rename));
document.addEventListener('visibilitychange', () => document.hidden || paused || poll());
poll();
