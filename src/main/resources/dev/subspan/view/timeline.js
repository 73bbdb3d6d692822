// A lane for each cluster, and under the lanes the outlier score, on one axis of samples.

const SCORE_HEIGHT = 96;
const LANES_HEIGHT = 190;
let cursorPosition = null;

function drawTimeline(stream) {
  const spans = stream.history.timeline;
  const lanes = lanesOf(stream);
  const laneHeight = Math.max(16, Math.min(64, LANES_HEIGHT / lanes.length));
  const scoreTop = Math.max(LANES_HEIGHT, lanes.length * laneHeight) + 14;
  const drawing = freshDrawing('#timeline', () => scoreTop + SCORE_HEIGHT + 24);
  if (spans.length === 0) {
    d3.select('#readout').text('');
    drawAbsence(drawing, 'No samples have come since this instance took the stream.');
    return;
  }
  const { svg, width } = drawing;
  const left = width < 500 ? 98 : 132;
  const x = d3.scaleLinear([spans[0].position, spans.at(-1).position + spans.at(-1).count], [left, width - 2]);
  lanes.forEach((lane, i) => drawLane(svg.append('g').attr('transform', `translate(0,${i * laneHeight})`),
    lane, spans, x, laneHeight - 3));
  drawScore(svg.append('g').attr('transform', `translate(0,${scoreTop})`), spans, x);
  const ticks = x.ticks((width - left) / 110).filter(tick => Number.isInteger(tick) && x(tick) < width - 28);
  svg.append('g').attr('transform', `translate(0,${scoreTop + SCORE_HEIGHT})`)
    .call(d3.axisBottom(x).tickValues(ticks).tickFormat(whole).tickSizeOuter(0));
  svg.append('text').attr('y', scoreTop + SCORE_HEIGHT + 18).text(stream.unit);
  followCursor(stream, svg.append('line').attr('class', 'cursor').attr('y2', scoreTop + SCORE_HEIGHT), x);
}

function lanesOf(stream) {
  const spans = stream.history.timeline;
  const ids = new Set(stream.model.clusters.filter(cluster => !cluster.retired).map(cluster => cluster.id));
  spans.forEach(span => span.shares.forEach(share => ids.add(share.cluster)));
  const lanes = d3.sort(ids).map(id => ({
    id,
    label: labelOf(stream, id),
    shape: shapeOf(id, 60),
    colour: colourOf(id),
    count: span => span.shares.find(share => share.cluster === id)?.count ?? 0,
  }));
  if (spans.some(span => span.warming > 0)) {
    lanes.push({ id: -1, label: 'Warming', colour: WARMING_COLOUR, count: span => span.warming });
  }
  return [...lanes, { id: -1, label: 'Outliers', shape: CROSS, colour: 'var(--bad)', count: span => span.outliers }];
}

/** A cell is as tall as the lane's share of its span, and never too thin to see. */
function drawLane(group, lane, spans, x, height) {
  const [left, right] = x.range();
  group.attr('data-cluster', lane.id);
  group.append('rect').attr('class', 'lane').attr('x', left).attr('width', right - left).attr('height', height);
  group.append('path').attr('transform', `translate(7,${height / 2})`).attr('d', lane.shape)
    .attr('class', lane.shape === CROSS ? 'cross' : null).attr('fill', lane.colour);
  group.append('text').attr('class', 'label').attr('x', 19).attr('y', height / 2).attr('dy', '0.35em')
    .text(shortened(lane.label, Math.floor((left - 20) / 6.8))).append('title').text(lane.label);
  const cells = d3.path();
  for (const span of spans.filter(each => lane.count(each) > 0)) {
    const tall = Math.max(1, (height * lane.count(span)) / span.count);
    cells.rect(x(span.position), height - tall, x(span.position + span.count) - x(span.position), tall);
  }
  group.append('path').attr('class', 'cells').attr('d', cells).style('fill', lane.colour);
}

function drawScore(group, spans, x) {
  const [left, right] = x.range();
  const top = Math.max(2, d3.max(spans, span => span.maxScore));
  const y = d3.scaleSymlog([0, top], [SCORE_HEIGHT, 0]).constant(0.5);
  const scored = span => span.count > span.warming;
  const middle = span => x(span.position + span.count / 2);
  const bars = floor => {
    const path = d3.path();
    spans.filter(span => span.maxScore > floor).forEach(span => path.rect(x(span.position), y(span.maxScore),
      x(span.position + span.count) - x(span.position), y(floor) - y(span.maxScore)));
    return path;
  };
  group.append('path').attr('class', 'cells highest').attr('d', bars(0));
  group.append('path').attr('class', 'cells beyond').attr('d', bars(1));
  group.append('path').attr('class', 'mean').attr('d', d3.line(middle, span => y(span.meanScore)).defined(scored)(spans));
  group.append('line').attr('class', 'limit').attr('x1', left).attr('x2', right).attr('y1', y(1)).attr('y2', y(1));
  const ticks = y(1) < SCORE_HEIGHT - 12 ? [0, 1, top] : [1, top];
  group.append('g').attr('transform', `translate(${left},0)`)
    .call(d3.axisLeft(y).tickValues(ticks).tickFormat(d3.format('.2~s')).tickSize(3));
  group.append('text').attr('class', 'label').attr('y', SCORE_HEIGHT / 2 - 12).text('Score');
  group.append('text').attr('y', SCORE_HEIGHT / 2 + 4).text('line: mean');
  group.append('text').attr('y', SCORE_HEIGHT / 2 + 18).text('bars: highest');
}

/** The pointer or the arrow keys pick a span, which is then put in words under the chart. */
function followCursor(stream, line, x) {
  const spans = stream.history.timeline;
  const starts = spans.map(span => span.position);
  const indexOf = position => Math.max(0, d3.bisectRight(starts, position) - 1);
  const moveTo = (position, spoken) => {
    cursorPosition = position;
    const span = position === null ? null : spans[indexOf(position)];
    const at = span ? x(span.position + span.count / 2) : -9;
    line.attr('x1', at).attr('x2', at);
    d3.select('#readout').attr('aria-live', spoken ? 'polite' : 'off').text(span ? describeSpan(stream, span)
      : 'A score above 1 is an outlier. Point at the chart, or use the arrow keys on it, to see the channels to blame.');
  };
  d3.select('#timeline')
    .on('pointermove', event => moveTo(x.invert(d3.pointer(event)[0]), false))
    .on('pointerleave blur', () => moveTo(null, false))
    .on('keydown', event => {
      const now = cursorPosition === null ? spans.length : indexOf(cursorPosition);
      const step = event.shiftKey ? 10 : 1;
      const next = { ArrowLeft: now - step, ArrowRight: now + step, Home: 0, End: spans.length }[event.key];
      if (next !== undefined) {
        event.preventDefault();
        moveTo(starts[Math.max(0, Math.min(spans.length - 1, next))], true);
      }
    });
  moveTo(cursorPosition, false);
}

function describeSpan(stream, span) {
  const parts = d3.sort(span.shares, share => -share.count).slice(0, 3)
    .map(share => `${labelOf(stream, share.cluster)} ${percent(share.count / span.count)}`);
  if (span.warming > 0) parts.push(`warming ${percent(span.warming / span.count)}`);
  if (span.outliers > 0) parts.push(counted(span.outliers, 'outlier'));
  const range = span.count === 1 ? ` ${whole(span.position)}`
    : `s ${whole(span.position)} to ${whole(span.position + span.count - 1)}`;
  const time = span.time == null ? '' : ` (${new Date(span.time).toLocaleString()})`;
  const blame = span.blame.length > 0 ? `, mostly from ${channelNames(span.blame)}` : '';
  const score = span.count > span.warming ? ` Highest score ${brief(span.maxScore)}${blame}.` : '';
  return `${stream.unit[0].toUpperCase()}${stream.unit.slice(1)}${range}${time}: ${parts.join(', ')}.${score}`;
}
