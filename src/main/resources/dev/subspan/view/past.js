// Fetches the history of the machine on show, for the range in the address: `from` and `to`, or the `last` so many milliseconds.

const USUAL_RANGE = 3600000;
const LIVE_REFRESH = 2000;
const FIXED_REFRESH = 20000;
const TYPICAL_POINTS = 120;
const EXPORT_POINTS = 20000;

let past = null;
let pastDue = 0;
let pastAsked = null;
let pastRound = 0;
const typicals = new Map();

const address = () => new URLSearchParams(location.hash.slice(1));

function rangeInAddress() {
  const [from, to, last] = ['from', 'to', 'last'].map(name => Number.parseInt(address().get(name), 10));
  return Number.isFinite(from) && Number.isFinite(to) ? { from, to } : { last: last > 0 ? last : USUAL_RANGE };
}

/** A live range ends at the machine's latest sample, however long ago that was, and starts no earlier than its first. */
async function fetchPast(name, range) {
  const [machine] = (await call('GET', `fleet?${new URLSearchParams({ stream: name })}`)).streams;
  const query = range.last ? { from: (machine?.last ?? Date.now()) - range.last } : range;
  const points = Math.max(200, Math.min(2000, document.querySelector('#signal').clientWidth));
  const troubles = new Set();
  const ask = (route, more) => call('GET', streamPath(name, route, { ...query, ...more })).catch(failure => {
    if (!(failure instanceof Refusal) || failure.status === 503) throw failure;
    troubles.add(failure.message);
  });
  const [signal, stored, usage] = await Promise.all([ask('/signal', { points }), ask('/segments'), ask('/usage')]);
  const segments = stored?.segments ?? [];
  const from = range.last ? Math.max(query.from, d3.min([signal?.times[0], segments[0]?.start]) ?? query.from) : range.from;
  const to = range.to ?? d3.max([signal?.times.at(-1), machine?.last, from]);
  return {
    name, machine, from, to: Math.max(to, from + 1), timed: true, segments, usage: usage?.regimes ?? [],
    signal: signal ?? { times: [], channels: [], departure: [], outliers: [], events: [], taught: [] },
    note: [...troubles, signal?.note].filter(Boolean).map(words => `${capitalised(words)}.`).join(' '),
  };
}

async function loadPast(name, redraw) {
  const range = rangeInAddress();
  const asked = JSON.stringify([name, range]);
  if (asked === pastAsked && performance.now() < pastDue) return;
  if (asked !== pastAsked) d3.select('#signal').attr('aria-busy', true);
  [pastAsked, pastDue] = [asked, Infinity];
  const mine = ++pastRound;
  const began = performance.now();
  let rest = LIVE_REFRESH;
  try {
    const found = await fetchPast(name, range);
    if (mine !== pastRound) return;
    past = found;
    showRangeControls(range);
    d3.select('#signal').attr('aria-busy', false);
    redraw();
    rest = Math.max(range.last ? LIVE_REFRESH : FIXED_REFRESH, 4 * (performance.now() - began));
    await loadTypicals(found, () => mine === pastRound);
  } catch (failure) {
    // The banner tells of a service that is away; the history is asked for again.
    if (!isOutage(failure)) console.error(failure);
  }
  if (mine === pastRound) pastDue = performance.now() + rest;
}

function forgetPast() {
  pastDue = 0;
}

/** The middle of a visit of median length, short enough to show how the signal moves. */
async function loadTypicals({ name, usage, segments }, isWanted) {
  for (const { cluster, typicalStart, typicalEnd } of usage) {
    const key = JSON.stringify([name, cluster]);
    const visit = segments.find(each => each.end !== null && regimeOf(each) === cluster && each.end > typicalStart && each.start < typicalEnd);
    if (typicals.has(key) || !visit || !isWanted()) continue;
    const half = ((visit.end - visit.start) * Math.min(1, TYPICAL_POINTS / visit.samples)) / 2;
    const middle = (visit.start + visit.end) / 2;
    typicals.set(key, await call('GET', streamPath(name, '/signal', { from: Math.floor(middle - half), to: Math.ceil(middle + half) })).catch(() => null));
  }
}

function withPast(stream) {
  if (past?.name !== stream.name) return stream;
  return { ...stream, past, machine: past.machine, typicalOf: id => typicals.get(JSON.stringify([stream.name, id])) };
}

function showRangeControls(range) {
  d3.selectAll('#presets button').attr('aria-pressed', function () { return Number(this.dataset.last) === range.last; });
  if (document.querySelector('#range:focus-within')) return;
  const local = d3.timeFormat('%Y-%m-%dT%H:%M:%S');
  d3.select('#from').property('value', local(past.from));
  d3.select('#to').property('value', local(past.to + 999));
}

async function exportCsv(route) {
  const response = await request('GET', streamPath(past.name, `/${route}`, { from: past.from, to: past.to, format: 'csv', points: EXPORT_POINTS }));
  const link = d3.create('a').attr('href', URL.createObjectURL(await response.blob())).attr('download', `${past.name}-${route}.csv`).node();
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), PATIENCE_MILLIS);
}

showRange = (from, to) => { location.hash = new URLSearchParams({ stream: shown.name, from, to }); };
d3.selectAll('#presets button').on('click', ({ target }) => { location.hash = new URLSearchParams({ stream: shown.name, last: target.dataset.last }); });
d3.select('#range').on('submit', event => {
  event.preventDefault();
  showRange(...['#from', '#to'].map(field => new Date(d3.select(field).property('value')).getTime()));
});
d3.select('#share').on('click', () => {
  if (!past) return;
  showRange(past.from, past.to);
  act((navigator.clipboard?.writeText(location.href) ?? Promise.reject()).then(() => 'The link is copied.', () => 'The address bar now holds the link.'), words => words);
});
d3.selectAll('#exports [data-route]').on('click', ({ target }) => past && act(exportCsv(target.dataset.route), 'The file is saved.'));
d3.select('#stretch').on('submit', event => {
  event.preventDefault();
  const name = d3.select('#lesson').property('value').trim();
  act(call('POST', streamPath(shown.name, '/teach'), { name, from: picked[0], to: picked[1] }), ({ cluster, learned }) => {
    pick(null);
    event.target.reset();
    document.querySelector('#signal').focus();
    return `Regime ${cluster} is now ${name}.${learned ? '' : ' The stretch was too old to learn from, so its regime was named.'}`;
  });
});
