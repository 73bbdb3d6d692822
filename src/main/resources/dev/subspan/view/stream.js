// Draws one stream: { name, model, history }, with `live` on the dashboard and `unit` where samples have another name.
// With a `past`, it draws the signal too.

function drawStream(given, rename) {
  const stream = { unit: given.history.tracks.length > 0 ? 'point' : 'sample', ...given };
  const notice = noticeFor(stream);
  d3.select('#stream').property('hidden', false);
  d3.select('#notice').property('hidden', !notice).text(notice);
  d3.select('#timeline-title').text({ sample: stream.live ? 'First answers to the latest samples' : 'Answers and their scores', point: 'Motions over time', row: 'Regimes by row' }[stream.unit]);
  drawFacts(stream);
  d3.select('#signal-panel').property('hidden', !stream.past || stream.unit === 'point');
  d3.select('#signal-note').property('hidden', !stream.past?.note).text(stream.past?.note ?? '');
  if (stream.past && stream.unit !== 'point') drawSignal(stream, stream.past);
  drawTimeline(stream);
  drawPlane(stream);
  drawCards(stream, rename);
  drawLists(stream);
  highlight(stream.model.clusters.some(cluster => cluster.id === highlighted) ? highlighted : null);
}

function noticeFor({ model, live, unit }) {
  const notes = [];
  if (model.clusters.length === 0) {
    notes.push(live ? `Warming up: ${counted(model.samples, unit)} so far. Regimes appear once there are enough to tell a regime from noise.`
      : `No regime was found: ${counted(model.samples, unit)} were too few to tell a regime from noise.`);
  }
  if (model.frozen) notes.push('This model is frozen: it answers, but learns nothing.');
  if (model.ignoredChannels.length > 0) notes.push(`Fields that the model does not use: ${shortened(model.ignoredChannels.join(', '), 300)}.`);
  return notes.join(' ');
}

/** Fills the header's menu, touching it only when the names change so that an open menu stays open. */
function offerStreams(names, chosen) {
  const menu = d3.select('#streams');
  if (JSON.stringify(menu.selectAll('option').data()) !== JSON.stringify(names)) {
    menu.selectAll('option').data(names).join('option').attr('value', name => name).text(name => shortened(name, 80));
  }
  if (menu.property('value') !== chosen) menu.property('value', chosen);
}
