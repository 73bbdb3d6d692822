// The channels in their own units on one time axis, over bands coloured by regime.
// It draws a `past`: { from, to, timed, signal, segments }. Without `timed`, times are positions.

const PLOT_LEFT = 62;
const PLOT_RIGHT = 8;
const ROW_HEIGHT = 76;
const AXIS_HEIGHT = 40;
const USUAL_CHANNELS = 4;
const GAP_STEPS = 12;

let drawn = null;
let plots = [];
let plotsKey = '';
const chosenChannels = new Map();
/** Kept once there are regimes to tell apart, so that the rows do not change places as the model learns. */
const tellingChannels = new Map();

const inkOf = name => getComputedStyle(document.body).getPropertyValue(name).trim();
const placeOf = (past, time) => (past.timed ? moment(time) : `sample ${whole(Math.round(time))}`);
const regimeOf = segment => segment.mergedInto ?? segment.cluster;

function drawSignal(stream, past) {
  drawn = { stream, past };
  const names = past.signal.channels.map(channel => channel.name);
  const shownNames = channelsToShow(stream, past);
  offerChannels(stream, names, shownNames);
  const rows = [
    { kind: 'regimes', title: '', data: [[past.from, past.to], [null, null]] },
    ...(past.signal.departure.length > 0 ? [{ kind: 'departure', title: 'Departure from the baseline; above 1 is no longer as it was',
      data: withGaps(past.signal.departure.map(each => each.time), [past.signal.departure.map(each => each.value)]) }] : []),
    ...past.signal.channels.filter(channel => shownNames.has(channel.name)).map(channel => (
      { kind: 'channel', title: channelName(channel.name), data: withGaps(past.signal.times, [channel.max, channel.min]) })),
  ];
  const box = document.querySelector('#signal-rows');
  const key = JSON.stringify([rows.map(row => row.title), box.clientWidth, past.timed, past.signal.thinned, inkOf('--ink')]);
  if (key !== plotsKey) {
    plotsKey = key;
    plots.forEach(plot => plot.destroy());
    box.replaceChildren();
    plots = rows.map((row, i) => buildPlot(box, row, i === rows.length - 1));
  } else {
    plots.forEach((plot, i) => plot.setData(rows[i].data));
  }
  d3.select('#signal-legend').selectAll('li').data(d3.sort(new Set(past.segments.map(regimeOf))).slice(0, 30)).join('li')
    .each(function (id) {
      const item = d3.select(this).text('');
      appendMark(item, id);
      item.append('span').text(shortened(labelOf(stream, id), 40));
    });
  drawPicked();
}

/** The user's choice, else the channels blamed for a departure, then those that set the regimes apart. */
function channelsToShow(stream, { signal }) {
  const names = signal.channels.map(channel => channel.name);
  const chosen = chosenChannels.get(stream.name);
  if (chosen && (chosen.size === 0 || names.some(name => chosen.has(name)))) return chosen;
  const blamed = stream.machine?.channels ?? signal.events.findLast(event => event.type === 'departed')?.channels ?? [];
  const telling = tellingChannels.get(stream.name) ?? stream.model.clusters.map(cluster => cluster.leading[0]?.channel);
  if (telling.length > 1) tellingChannels.set(stream.name, telling);
  const wanted = new Set([...blamed.slice(0, 2).map(channel => channel.name), ...telling, ...names]);
  return new Set([...wanted].filter(name => names.includes(name)).slice(0, USUAL_CHANNELS));
}

function offerChannels(stream, names, shownNames) {
  d3.select('#channels summary').text(`Channels (${names.filter(name => shownNames.has(name)).length} of ${names.length})`);
  d3.select('#channels div').selectAll('label').data(names, name => name)
    .join(enter => enter.append('label').call(label => {
      label.append('input').attr('type', 'checkbox');
      label.append('span').text(channelName);
    }))
    .select('input').property('checked', name => shownNames.has(name))
    .on('change', () => {
      chosenChannels.set(stream.name, new Set(d3.selectAll('#channels input:checked').data()));
      drawSignal(drawn.stream, drawn.past);
    });
}

/** Breaks the lines where the stream was silent. */
function withGaps(times, series) {
  const usual = Math.max(1, d3.quantile(d3.pairs(times, (a, b) => b - a), 0.9) ?? 1);
  const data = [[], ...series.map(() => [])];
  times.forEach((time, i) => {
    if (i > 0 && time - times[i - 1] > GAP_STEPS * usual) data.forEach((column, k) => column.push(k === 0 ? times[i - 1] + usual : null));
    data.forEach((column, k) => column.push(k === 0 ? time : series[k - 1][i]));
  });
  return data;
}

function buildPlot(box, { kind, title, data }, isLast) {
  const row = d3.select(box).append('div').attr('class', `row ${kind}`);
  if (title) row.append('h3').text(title);
  const colour = inkOf(kind === 'departure' ? '--bad' : '--ink');
  const axis = { stroke: inkOf('--soft'), font: `11px ${getComputedStyle(box).fontFamily}`, ticks: { show: false }, grid: { show: false } };
  const line = { stroke: colour, width: kind === 'departure' ? 1.5 : 0.7, points: { size: 3, space: 12, fill: colour } };
  // A thinned point holds until the next.
  if (drawn.past.signal.thinned) line.paths = uPlot.paths.stepped({ align: 1 });
  const yRange = { regimes: [0, 1], departure: (plot, min, max) => [0, Math.max(1.5, 1.1 * max)] }[kind];
  return new uPlot({
    width: box.clientWidth,
    height: (kind === 'regimes' ? 52 : ROW_HEIGHT) + (isLast ? AXIS_HEIGHT : 0),
    padding: [5, PLOT_RIGHT, isLast ? 0 : 5, 0],
    ms: 1,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: drawn.past.timed, range: () => [drawn.past.from, drawn.past.to] }, y: yRange ? { range: yRange } : {} },
    series: [{}, ...data.slice(1).map(() => ({ ...line }))],
    bands: data.length > 2 ? [{ series: [1, 2], fill: `${colour}77` }] : [],
    axes: [
      { ...axis, show: isLast, size: AXIS_HEIGHT, space: 90, ticks: { stroke: axis.stroke, width: 1, size: 4 },
        values: (plot, ticks, index, space, step) => ticks.map((tick, i) => tickInWords(tick, ticks[i - 1], step)) },
      { ...axis, size: PLOT_LEFT, space: 20, values: (plot, ticks) => ticks.map(tick => (kind === 'regimes' ? '' : d3.format(',.6~g')(tick))) },
    ],
    hooks: { drawClear: [plot => paint(plot, kind)] },
  }, data, row.node());
}

function tickInWords(tick, before, step) {
  if (!drawn.past.timed) return whole(tick);
  const day = d3.timeFormat('%-d %b %Y');
  if (step >= DAY) return day(tick);
  const time = d3.timeFormat(step < 1000 ? '%H:%M:%S.%L' : step < 60000 ? '%H:%M:%S' : '%H:%M')(tick);
  return before === undefined || day(before) !== day(tick) ? `${time}\n${day(tick)}` : time;
}

/** What lies under the lines. The top row has the bands in full colour, with the marks above them. */
function paint(plot, kind) {
  const { ctx, bbox } = plot;
  const { past, stream } = drawn;
  const unit = devicePixelRatio;
  const x = time => bbox.left + (bbox.width * (time - past.from)) / (past.to - past.from);
  const top = bbox.top + (kind === 'regimes' ? 20 * unit : 0);
  const height = bbox.top + bbox.height - top;
  const band = (id, from, to, label) => {
    const left = Math.max(bbox.left, x(from));
    const width = Math.min(bbox.left + bbox.width, x(to)) - left;
    ctx.fillStyle = colourOf(id) + (kind === 'regimes' ? '' : '30');
    if (kind !== 'regimes') ctx.clearRect(left, top, width, height);
    ctx.fillRect(left, top, Math.max(0.5, width), height);
    const words = [label, String(id)].find(each => ctx.measureText(each).width + 8 * unit < width);
    ctx.fillStyle = d3.lab(colourOf(id)).l > 52 ? '#000' : '#fff';
    if (kind === 'regimes' && words) ctx.fillText(words, left + 4 * unit, top + height / 2);
  };
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, 0, bbox.width, bbox.top + bbox.height);
  ctx.clip();
  Object.assign(ctx, { font: `600 ${11.5 * unit}px sans-serif`, textAlign: 'left', textBaseline: 'middle', lineWidth: unit });
  const visible = (from, to) => to >= past.from && from <= past.to;
  // Samples that wait for an answer have no regime yet.
  const last = past.machine?.last ?? past.to;
  past.segments.forEach((segment, i) => {
    const step = segment.end === null ? 0 : (segment.end - segment.start) / Math.max(1, segment.samples - 1);
    const end = segment.end === null ? last : Math.min(segment.end + 2 * step + 1, past.segments[i + 1]?.start ?? segment.end);
    const covered = past.signal.taught.some(lesson => Math.abs(x(lesson.from) - Math.max(bbox.left, x(segment.start))) < 90 * unit);
    if (visible(segment.start, end)) band(regimeOf(segment), segment.start, end, covered ? '' : labelOf(stream, regimeOf(segment)));
  });
  past.signal.taught.filter(lesson => visible(lesson.from, lesson.to))
    .forEach(lesson => band(lesson.cluster, lesson.from, lesson.to, `taught: ${lesson.name}`));
  if (kind === 'regimes') paintMarks(ctx, x, past.signal, bbox.top, unit);
  ctx.strokeStyle = inkOf('--bad');
  ctx.setLineDash([4 * unit, 3 * unit]);
  ctx.beginPath();
  past.signal.events.filter(event => event.type === 'departed').forEach(event => ctx.rect(x(event.time), top, 0, height));
  if (kind === 'departure') ctx.rect(bbox.left, plot.valToPos(1, 'y', true), bbox.width, 0);
  ctx.stroke();
  ctx.restore();
}

function paintMarks(ctx, x, { outliers, events }, top, unit) {
  ctx.fillStyle = inkOf('--bad');
  outliers.forEach(({ time, count }) => {
    const tall = Math.min(8, 3 + Math.log2(count)) * unit;
    ctx.fillRect(x(time), top + 19 * unit - tall, unit, tall);
  });
  for (const { time, type } of events) {
    ctx.fillStyle = inkOf({ departed: '--bad', recovered: '--good' }[type] ?? '--soft');
    ctx.fill(new Path2D(`M${x(time)},${top + 9 * unit}l${-5 * unit},${-9 * unit}h${10 * unit}z`));
  }
}

/** What there is at one time, in words. Marks count within `reach` of it. */
function describeMoment({ stream, past }, time, reach) {
  const { times, channels, outliers, events } = past.signal;
  const point = d3.bisectCenter(times, time);
  const near = mark => Math.abs(mark.time - time) <= reach;
  const segment = past.segments.findLast(each => each.start <= time);
  const shownNames = channelsToShow(stream, past);
  const values = channels.filter(({ name, min }) => shownNames.has(name) && min[point] != null).map(({ name, min, max }) => (
    `${channelName(name)} ${min[point] === max[point] ? d3.format(',.6~g')(min[point]) : `${brief(min[point])} to ${brief(max[point])}`}`));
  const close = outliers.filter(near);
  const worst = d3.greatest(close, each => each.score);
  return [
    `${placeOf(past, time)}${segment ? `: ${labelOf(stream, regimeOf(segment))}` : ''}`,
    values.join(', '),
    worst && `${counted(d3.sum(close, each => each.count), 'outlier')}${worst.blame.length > 0 ? `, mostly from ${channelNames(worst.blame)}` : ''}`,
    ...events.filter(near).map(event => `${capitalised(event.type)}: ${event.channels.length > 0 ? deviationsInWords(event.channels) : event.detail}`),
  ].filter(Boolean).join('. ') + '.';
}
