// Pointing at the signal, and picking a stretch of it, by pointer or by keys. The page sets `showRange`.

const KEY_STEPS = 50;
const LEAST_DRAG = 4;
const LEAST_RANGE = 10;

let showRange = () => {};
let pointed = null;
let anchor = null;
let picked = null;

const plotWidth = () => document.querySelector('#signal').clientWidth - PLOT_LEFT - PLOT_RIGHT;
const timeScale = () => d3.scaleLinear([drawn.past.from, drawn.past.to], [PLOT_LEFT, PLOT_LEFT + plotWidth()]).clamp(true);

function pick(one, other) {
  picked = one === null ? null : d3.sort([one, other]).map(Math.round);
  drawPicked();
}

function drawPicked(spoken = false) {
  if (!drawn) return;
  const x = timeScale();
  d3.select('#pointed').property('hidden', pointed === null).style('left', `${x(pointed ?? 0)}px`);
  d3.select('#signal-readout').attr('aria-live', spoken ? 'polite' : 'off').text(pointed === null
    ? 'Drag over a stretch to pick it. By keyboard: arrows move, Shift and arrows pick, Enter zooms in, minus zooms out. Red ticks are outliers, triangles are events.'
    : describeMoment(drawn, pointed, (drawn.past.to - drawn.past.from) / KEY_STEPS / 2));
  d3.selectAll('#picked, #stretch').property('hidden', picked === null);
  if (picked) {
    d3.select('#picked').style('left', `${x(picked[0])}px`).style('width', `${x(picked[1]) - x(picked[0])}px`);
    d3.select('#stretch-times').text(`${placeOf(drawn.past, picked[0])} to ${placeOf(drawn.past, picked[1])}`);
  }
}

function zoomIn() {
  if (!picked) return;
  const [from, to] = picked;
  pick(null);
  showRange(from, Math.max(to, from + LEAST_RANGE));
  document.querySelector('#signal').focus();
}

function zoomOut() {
  if (!drawn) return;
  const { from, to } = drawn.past;
  showRange(Math.round(from - (to - from)), Math.round(to + (to - from)));
}

function pressOnSignal(event) {
  const { from, to } = drawn.past;
  const step = (to - from) / KEY_STEPS;
  const now = Math.max(from, Math.min(to, pointed ?? to));
  const next = { ArrowLeft: now - step, ArrowRight: now + step, Home: from, End: to }[event.key];
  const action = { Enter: zoomIn, '-': zoomOut, Escape: () => pick(null) }[event.key];
  if (event.ctrlKey || event.metaKey || event.altKey || (next === undefined && !action)) return;
  event.preventDefault();
  if (action) {
    action();
    return;
  }
  pointed = Math.max(from, Math.min(to, next));
  anchor = event.shiftKey ? anchor ?? now : null;
  if (event.shiftKey) pick(anchor, pointed);
  drawPicked(true);
}

d3.select('#signal')
  .on('keydown', event => drawn && pressOnSignal(event))
  .on('pointerdown', event => {
    if (!drawn || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    anchor = timeScale().invert(d3.pointer(event)[0]);
    pick(null);
  })
  .on('pointermove', event => {
    if (!drawn) return;
    const x = timeScale();
    pointed = x.invert(d3.pointer(event)[0]);
    if (event.buttons === 1 && anchor !== null && Math.abs(x(anchor) - x(pointed)) > LEAST_DRAG) pick(anchor, pointed);
    else drawPicked();
  })
  .on('pointerup pointercancel pointerleave blur', () => {
    [pointed, anchor] = [null, null];
    drawPicked();
  });
d3.select('#zoom-in').on('click', zoomIn);
d3.select('#zoom-out').on('click', zoomOut);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => drawn && drawSignal(drawn.stream, drawn.past));
