// A card for each cluster. Cards are kept between drawings, so that a name being typed is not disturbed.

const TRAITS_SHOWN = 4;
const CLEAR_OFFSET = 0.3;

/** Without a rename function, names are plain text. */
function drawCards(stream, rename) {
  const clusters = d3.sort(stream.model.clusters, cluster => cluster.retired, cluster => cluster.id);
  const total = d3.sum(clusters, cluster => cluster.size) || 1;
  const cards = d3.select('#cards').selectAll('.card')
    .data(clusters.map(cluster => ({ ...cluster, stream: stream.name })), cluster => `${cluster.id} ${cluster.stream}`)
    .join(enter => enter.append('article').each(function (cluster) {
      buildCard(d3.select(this), cluster.id, rename && (name => rename(stream.name, cluster.id, name)));
    }))
    .classed('retired', cluster => cluster.retired);
  cards.select('.name').text(cluster => cluster.name ?? '');
  cards.select('input').property('defaultValue', cluster => cluster.name ?? '')
    .filter(function () { return this !== document.activeElement; })
    .property('value', cluster => cluster.name ?? '');
  cards.select('.hint').text(cluster => [
    cluster.retired ? 'Retired' : null,
    `${counted(cluster.size, stream.unit)} (${percent(cluster.size / total)})`,
    cluster.dimension > 0 ? `dimension ${cluster.dimension}` : null].filter(Boolean).join(' · '));
  cards.select('.use').text(cluster => usageInWords(stream, cluster.id));
  cards.select('.twin').text(cluster => twinInWords(stream, cluster));
  cards.select('figure').each(function (cluster) { drawTypical(d3.select(this), stream, cluster); });
  cards.select('ul').each(function (cluster) { drawTraits(d3.select(this), stream, cluster); });
}

function buildCard(card, id, rename) {
  card.attr('class', 'card').attr('data-id', id).style('--colour', colourOf(id))
    .on('pointerenter focusin', () => highlight(id)).on('pointerleave focusout', () => highlight(null));
  const heading = card.append('h3');
  appendMark(heading, id);
  heading.append('span').text(`Regime ${id}`);
  if (rename) {
    heading.append('input').attr('aria-label', `Name of regime ${id}`).attr('placeholder', 'Add a name')
      .attr('maxlength', 100).attr('autocomplete', 'off')
      .on('change', event => rename(event.target.value.trim()))
      .on('keydown', ({ key, target }) => { if (key === 'Escape') target.value = target.defaultValue; });
  } else {
    card.attr('tabindex', 0);
    heading.append('span').attr('class', 'name');
  }
  card.append('p').attr('class', 'hint');
  card.append('p').attr('class', 'use');
  card.append('ul').attr('aria-label', 'What sets it apart');
  card.append('p').attr('class', 'twin');
  card.append('figure').call(figure => {
    figure.append('svg').attr('viewBox', '0 0 100 30').attr('preserveAspectRatio', 'none').attr('aria-hidden', true).append('path');
    figure.append('figcaption');
  });
}

function usageInWords({ past, unit }, id) {
  if (!past || unit !== 'sample') return '';
  const usage = past.usage.find(each => each.cluster === id);
  const length = millis => (past.timed ? lasting(millis) : counted(Math.round(millis), 'sample'));
  if (!usage) return 'Not in this range';
  return `${length(usage.totalMillis)} in ${counted(usage.visits, 'visit')}${usage.visits > 1 ? `, usually ${length(usage.medianMillis)}` : ''}`;
}

/** Levels cannot tell two regimes apart whose leading channels sit in the same places. */
function twinInWords(stream, cluster) {
  const traits = cluster.leading.slice(0, TRAITS_SHOWN - 1);
  const twin = traits.length > 0 && stream.model.clusters.find(other => other.id < cluster.id && traits.every(trait => (
    other.leading.some(each => each.channel === trait.channel && Math.abs(each.offset - trait.offset) < CLEAR_OFFSET / 2))));
  return twin ? `Its levels are much like those of regime ${twin.id}: it differs in how the signal moves.` : '';
}

/** Every card draws the same channel, the first on show, so that they can be compared. */
function drawTypical(figure, stream, cluster) {
  const signal = stream.unit === 'sample' && stream.typicalOf?.(cluster.id);
  const name = signal && [...channelsToShow(stream, stream.past)][0];
  const channel = signal && signal.channels.find(each => each.name === name);
  figure.property('hidden', !channel || signal.times.length < 2);
  if (!channel) return;
  const [low, high] = [d3.min(channel.min), d3.max(channel.max)];
  const x = d3.scaleLinear(d3.extent(signal.times), [0, 100]);
  const y = d3.scaleLinear([low, high], [29, 1]);
  figure.select('path').attr('d', d3.area(x, (time, i) => y(channel.min[i]), (time, i) => y(channel.max[i]))
    .defined((time, i) => channel.min[i] !== null)(signal.times));
  figure.select('figcaption').text(`Typical ${channelName(name)}: ${brief(low)} to ${brief(high)}`);
}

/** A bar from the stream's mean, and the cluster's own mean in the channel's units. */
function drawTraits(list, stream, cluster) {
  list.selectChildren().remove();
  for (const { channel, offset, spread } of stream.history.tracks.length > 0 ? [] : cluster.leading.slice(0, TRAITS_SHOWN)) {
    const mean = cluster.mean[stream.model.channels.indexOf(channel)];
    const reach = 21 * Math.min(1, Math.abs(offset) / 2.5);
    const item = list.append('li').attr('title', `${channelName(channel)}: ${brief(Math.abs(offset))} standard deviations `
      + `${offset > 0 ? 'above' : 'below'} the stream's mean, with ${brief(spread)} times its spread`);
    item.append('span').text(channelName(channel));
    const bar = item.append('svg').attr('viewBox', '-22 0 44 10').attr('aria-hidden', true);
    bar.append('rect').attr('x', offset > 0 ? 0 : -reach).attr('y', 1).attr('width', reach).attr('height', 8);
    bar.append('line').attr('y2', 10);
    item.append('span').text(traitInWords(offset, spread, mean));
  }
}

function traitInWords(offset, spread, mean) {
  const level = mean == null ? '' : ` ${brief(mean)}`;
  if (Math.abs(offset) >= CLEAR_OFFSET) return (offset > 0 ? 'high' : 'low') + level;
  return spread > 1 ? `swings ${spread.toFixed(1)}×` : `steady${level}`;
}
