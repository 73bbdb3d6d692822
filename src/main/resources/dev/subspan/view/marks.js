// What all the pictures share. Users' text is only ever set with text(), so it cannot become markup.

// Okabe and Ito's colour-blind-safe palette and three more. With the shapes, 45 ids pass before a mark repeats.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#8a6fd1', '#999933', '#a0705a'];
const SHAPES = [d3.symbolCircle, d3.symbolSquare, d3.symbolTriangle, d3.symbolDiamond, d3.symbolStar];
const WARMING_COLOUR = '#9aa4b1';
const CROSS = 'M-3,-3L3,3M-3,3L3,-3';

const whole = d3.format(',');
const percent = share => d3.format(share > 0 && share < 0.1 ? '.1%' : '.0%')(share);
const brief = value => d3.format(Math.abs(value) >= 1000 && Math.abs(value) < 1e12 ? ',.0f' : '.3~g')(value);
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
const shortened = (text, length) => (text.length > length ? text.slice(0, length - 1) + '…' : text);
// Channels without names go by their position.
const channelName = channel => (/^\d+$/.test(channel) ? `channel ${channel}` : channel);
const channelNames = channels => channels.map(channelName).join(', ');
const clock = time => new Date(time).toLocaleTimeString([], { hourCycle: 'h23' });
const capitalised = words => words[0].toUpperCase() + words.slice(1);
const deviationsInWords = channels => channels
  .map(({ name, expected, actual }) => `${channelName(name)} ${brief(actual)}, expected ${brief(expected)}`).join('; ');

const DAY = 86400000;
const moment = time => d3.timeFormat(d3.timeDay.count(time, Date.now()) === 0 ? '%H:%M:%S' : '%-d %b %Y, %H:%M:%S')(time);

function lasting(millis) {
  const [size, unit] = [[2 * DAY, 'days'], [7200000, 'h'], [120000, 'min']].find(([least]) => millis >= least) ?? [2000, 's'];
  return `${brief((2 * millis) / size)} ${unit}`;
}

function healthInWords({ health, departure, channels, quiet, lastSeen }) {
  const silence = quiet ? `nothing for ${lasting(Date.now() - lastSeen)}` : '';
  const level = departure === null ? '' : `departure ${departure.toFixed(1)}`;
  return {
    departed: { value: 'Departed', detail: [level, channels.length > 0 && `began with ${deviationsInWords(channels.slice(0, 1))}`, silence].filter(Boolean).join('; '), bad: true },
    quiet: { value: 'Quiet', detail: silence, bad: true },
    outliers: { value: 'Many outliers', detail: 'its latest samples fit no regime', bad: true },
    healthy: { value: 'Healthy', detail: level },
    unwatched: { value: 'No baseline', detail: 'set one to watch for wear' },
  }[health];
}

const colourOf = id => (id < 0 ? WARMING_COLOUR : COLOURS[id % COLOURS.length]);
const shapeOf = (id, area) => d3.symbol(SHAPES[Math.max(0, id) % SHAPES.length], area)();

function labelOf(stream, id) {
  const name = stream.model.clusters.find(cluster => cluster.id === id)?.name;
  return name ? `${id} · ${name}` : `Regime ${id}`;
}

function appendMark(parent, id) {
  parent.append('svg').attr('class', 'mark').attr('viewBox', '-7 -7 14 14').attr('aria-hidden', true)
    .append('path').attr('d', shapeOf(id, 70)).attr('fill', colourOf(id));
}

/** Empties a chart's box, and returns a drawing as wide as the box. */
function freshDrawing(selector, heightFor) {
  const box = d3.select(selector);
  const width = box.node().clientWidth;
  const height = heightFor(width);
  const svg = box.selectAll('svg').data([null]).join('svg').attr('width', width).attr('height', height);
  svg.selectChildren().remove();
  return { svg, width, height };
}

function drawAbsence({ svg, width, height }, words) {
  svg.append('text').attr('x', width / 2).attr('y', height / 2).attr('text-anchor', 'middle').text(words);
}

let highlighted = null;

/** Fades everything in the charts that belongs to another cluster; null fades nothing. */
function highlight(id) {
  highlighted = id;
  d3.selectAll('.chart [data-cluster]').classed('faded', function () {
    return id !== null && Number(this.dataset.cluster) !== id;
  });
}
