// The page of --report, drawn from the JSON inside it.

const content = JSON.parse(document.querySelector('#content').textContent);
let zoomed = null;

function drawReport() {
  const stream = withCourse(content.streams[Math.max(0, document.querySelector('#streams').selectedIndex)]);
  drawStream(content.command === 'cluster' ? { ...stream, unit: 'row' } : stream);
  if (content.affinity) drawAffinity(content.affinity);
}

function withCourse(stream) {
  const { course } = stream.history;
  if (!course || course.signal.times.length === 0) return stream;
  const first = course.signal.times[0];
  const last = d3.max([first + 1, course.signal.times.at(-1), course.segments.at(-1)?.end]);
  const [from, to] = zoomed ? [Math.max(first, zoomed[0]), Math.min(last, zoomed[1])] : [first, last];
  const usage = d3.groups(course.segments, run => run.cluster).map(([cluster, runs]) => {
    const length = run => run.end - run.start + 1;
    const typical = d3.sort(runs, length)[runs.length >> 1];
    return { cluster, totalMillis: d3.sum(runs, length), visits: runs.length, medianMillis: d3.median(runs, length), typical };
  });
  const typicalOf = id => {
    const run = usage.find(each => each.cluster === id)?.typical;
    return run && signalWithin(course.signal, ...[0.3, 0.7].map(d3.interpolate(run.start, run.end)));
  };
  return { ...stream, typicalOf, past: { ...course, from, to, usage, signal: signalWithin(course.signal, from, to) } };
}

function signalWithin(signal, from, to) {
  const cut = values => values.slice(d3.bisectLeft(signal.times, from), d3.bisectRight(signal.times, to));
  return { ...signal, times: cut(signal.times), channels: signal.channels.map(({ name, min, max }) => ({ name, min: cut(min), max: cut(max) })) };
}

function drawAffinity({ size, shades, blocks }) {
  const { svg, width, height } = freshDrawing('#affinity', room => Math.min(room, 460));
  const side = height - 10;
  const group = svg.append('g').attr('transform', `translate(${(width - height) / 2 + 10},10)`);
  group.append('rect').attr('class', 'lane').attr('width', side).attr('height', side);
  group.append('image').attr('width', side).attr('height', side).attr('href', shadedPicture(size, atob(shades)));
  const scale = side / d3.sum(blocks, block => block.count);
  let start = 0;
  for (const { cluster, count } of blocks) {
    group.append('path').attr('data-cluster', cluster).attr('stroke', colourOf(cluster)).attr('stroke-width', 7)
      .attr('d', `M${start},-6h${count * scale}M-6,${start}v${count * scale}`).append('title').text(`Regime ${cluster}`);
    start += count * scale;
  }
}

function shadedPicture(size, shades) {
  const canvas = d3.create('canvas').attr('width', size).attr('height', size).node();
  const { r, g, b } = d3.rgb(getComputedStyle(document.body).color);
  const picture = new ImageData(size, size);
  for (let cell = 0; cell < size * size; cell++) picture.data.set([r, g, b, shades.charCodeAt(cell)], 4 * cell);
  canvas.getContext('2d').putImageData(picture, 0, 0);
  return canvas.toDataURL();
}

document.title = `${content.title} · Subspan`;
d3.select('#source').text(`${content.command} of ${content.title}`);
d3.select('#refusals-title').text('Refused rows');
d3.select('#affinity-panel').property('hidden', !content.affinity);
d3.selectAll('#events-panel, #refusals-panel').property('hidden', content.command === 'cluster');
if (content.streams.length === 0) {
  d3.select('#empty').property('hidden', false);
} else {
  offerStreams(content.streams.map(stream => stream.name), content.streams[0].name);
  d3.select('#chooser').property('hidden', content.streams.length === 1).on('change', () => {
    zoomed = null;
    pick(null);
    drawReport();
  });
  showRange = (...range) => {
    zoomed = range;
    drawReport();
  };
  addEventListener('resize', drawReport);
  drawReport();
}
