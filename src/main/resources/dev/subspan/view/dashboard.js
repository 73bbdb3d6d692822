// The live page. It asks again only after the last answer has come, so a slow browser makes fewer requests.

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 15000;
const MENU_LENGTH = 500;
const FLEET_LENGTH = 1000;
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
async function request(method, path, body) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`api/${path}`, {
    method,
    headers: { ...(token && { Authorization: `Bearer ${token}` }), ...(body && { 'Content-Type': 'application/json' }) },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MILLIS),
  });
  if (response.ok) return response;
  const cause = await response.json().then(answer => answer.error, () => null);
  throw new Refusal(response.status, cause ?? `HTTP status ${response.status}`);
}

const call = async (method, path, body) => (await request(method, path, body)).json();
const isOutage = failure => failure instanceof Refusal || failure.name === 'TimeoutError' || /fetch|network|load failed/i.test(failure.message);

/** A browser would take the names "." and ".." for steps in the path, so they go in the query. */
function streamPath(name, rest = '', query = {}) {
  const dots = /^\.{0,2}$/.test(name);
  return `streams/${dots ? '-' : encodeURIComponent(name)}${rest}?${new URLSearchParams({ ...query, ...(dots && { stream: name }) })}`;
}

/** The stream in the address, else the only one; none stands for the fleet. The filter reaches those past the menu's end. */
function chooseStream(names, filter) {
  const several = names.length > 1 || filter !== '';
  const wanted = address().get('stream');
  const partial = filter !== '' || names.length === MENU_LENGTH;
  const name = names.includes(wanted) || (partial && wanted !== null) ? wanted : several ? undefined : names[0];
  offerStreams(name === undefined || names.includes(name) ? names : [name, ...names], name);
  d3.select('#chooser').property('hidden', name === undefined);
  d3.select('#to-fleet').property('hidden', name === undefined || !several);
  d3.select('#filter').property('hidden', filter === '' && names.length < FILTER_FROM);
  return { name, isFleet: name === undefined && several };
}

async function poll() {
  clearTimeout(nextPoll);
  const mine = ++round;
  const began = performance.now();
  try {
    const contains = d3.select('#filter').property('value');
    const status = await call('GET', 'status');
    const streams = await call('GET', `streams?${new URLSearchParams({ contains, limit: MENU_LENGTH })}`);
    if (mine !== round) return;
    const { name, isFleet } = chooseStream(streams.map(stream => stream.name), contains);
    const fleet = isFleet ? await call('GET', `fleet?${new URLSearchParams({ contains, limit: FLEET_LENGTH })}`) : null;
    const model = name === undefined ? null : await call('GET', streamPath(name, '', { history: true }));
    if (mine !== round) return;
    show(model && { name, model, history: model.history, live: true }, fleet, status);
  } catch (failure) {
    if (mine !== round) return;
    if (failure.status === 401) {
      askForToken();
      return;
    }
    showFailure(failure);
  }
  const rest = shown ? POLL_MILLIS : Math.min(PATIENCE_MILLIS, Math.max(POLL_MILLIS, 8 * (performance.now() - began)));
  if (!paused && !document.hidden) nextPoll = setTimeout(poll, rest);
}

function redraw() {
  if (!shown || document.querySelector('#stream').hidden) return;
  drawStream(withPast(shown), rename);
  const { baseline, clusters } = shown.model;
  const ofSamples = shown.history.tracks.length === 0;
  d3.select('#baseline').property('hidden', !ofSamples).text(baseline ? 'Clear baseline' : 'Set baseline');
  d3.select('#merge').property('hidden', !ofSamples || clusters.length < 2);
  d3.selectAll('#merge select').selectAll('option').data(clusters, cluster => cluster.id).join('option').attr('value', cluster => cluster.id)
    .filter(function (cluster) { return this.textContent !== shortened(labelOf(shown, cluster.id), 30); })
    .text(cluster => shortened(labelOf(shown, cluster.id), 30));
}

function show(stream, fleet, status) {
  if (stream?.name !== shown?.name) pick(null);
  shown = stream;
  document.title = stream ? `${stream.name} · Subspan` : 'Subspan';
  d3.select('#login').property('hidden', true);
  d3.select('#empty').property('hidden', stream !== null || fleet !== null);
  d3.select('#fleet').property('hidden', fleet === null).classed('stale', false);
  if (fleet) drawFleet(fleet);
  d3.selectAll('#stream, #actions').property('hidden', stream === null).classed('stale', false);
  redraw();
  if (stream) loadPast(stream.name, redraw);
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
  if (!isOutage(failure)) console.error(failure);
  const cause = refused ? `Subspan says: ${failure.message}.` : 'Subspan does not answer.';
  setConnection('lost', refused ? 'Unavailable' : 'Disconnected', `${cause} Trying again${shown ? '; what you see is out of date' : ''}.`);
  d3.selectAll('#stream, #fleet').classed('stale', true);
  if (address().has('stream')) d3.select('#fleet').property('hidden', true);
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
  d3.selectAll('#stream, #actions, #chooser, #filter, #empty, #fleet, #to-fleet').property('hidden', true);
  d3.select('#login').property('hidden', false);
  document.querySelector('#token').focus();
}

/** `success` is the words to show, or makes them of the answer. */
async function act(change, success) {
  const words = await change.then(typeof success === 'function' ? success : () => success, failure => `That failed: ${failure.message}.`);
  d3.select('#toast').text(words);
  clearTimeout(toastEnd);
  toastEnd = setTimeout(() => d3.select('#toast').text(''), 8000);
  forgetPast();
  poll();
}

function rename(stream, id, name) {
  act(call('PUT', streamPath(stream, `/clusters/${id}/name`), { name }),
    name ? `Regime ${id} is now named ${name}.` : `Regime ${id} has no name now.`);
}

d3.select('#streams').on('change', event => { location.hash = new URLSearchParams({ stream: event.target.value }); });
d3.select('#filter').on('input', poll);
d3.select('#solve').on('click', () => act(call('POST', streamPath(shown.name, '/solve')), 'A full solve has been asked for.'));
d3.select('#baseline').on('click', () => {
  const { name, model: { baseline } } = shown;
  if (baseline && !confirm(`Forget how ${name} was when it was healthy?`)) return;
  act(call(baseline ? 'DELETE' : 'PUT', streamPath(name, '/baseline')), baseline ? 'The baseline is cleared.' : 'The machine is taken for healthy as it is now.');
});
d3.select('#merge').on('submit', event => {
  event.preventDefault();
  const clusters = ['#keeper', '#absorbed'].map(menu => Number(d3.select(menu).property('value')));
  if (clusters[0] === clusters[1]) act(Promise.resolve(), 'Choose two different regimes.');
  else if (confirm(`Merge regime ${clusters[1]} into regime ${clusters[0]}? This cannot be undone.`)) {
    act(call('POST', streamPath(shown.name, '/merge'), { clusters }), `They are now regime ${clusters[0]}.`);
  }
});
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
addEventListener('resize', redraw);
document.addEventListener('visibilitychange', () => document.hidden || paused || poll());
poll();
