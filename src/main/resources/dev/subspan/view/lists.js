// Events, outliers and dead letters, newest first.

function drawLists(stream) {
  const { events, outliers, deadLetters } = stream.history;
  const at = position => `${stream.unit} ${whole(position)}`;
  drawList('#events', events, 'Nothing has changed yet.', event => ({
    cluster: event.type === 'solved' ? undefined : event.clusters[0],
    lead: event.type === 'solved' ? 'Solved' : `Regime${event.clusters.length > 1 ? 's' : ''} ${event.clusters.join(', ')} ${event.type}`,
    text: event.detail,
    where: at(event.position),
  }));
  drawList('#outliers', outliers, 'None.', outlier => ({
    cluster: outlier.cluster,
    lead: outlier.score < 100 ? outlier.score.toFixed(2) : brief(outlier.score),
    text: outlier.blame.length > 0 ? channelNames(outlier.blame) : outlier.id ?? '',
    where: stream.live && outlier.time != null ? clock(outlier.time) : at(outlier.position),
  }));
  drawList('#refusals', deadLetters, 'None.', letter => ({ text: letter.reason, where: letter.place }));
}

function drawList(selector, items, none, describe) {
  const list = d3.select(selector);
  const scrolled = list.property('scrollTop');
  list.selectChildren().remove();
  if (items.length === 0) list.append('li').attr('class', 'none').text(none);
  for (const { cluster, lead, text, where } of items.map(describe)) {
    const item = list.append('li');
    const what = item.append('span');
    if (cluster !== undefined) appendMark(what, cluster);
    if (lead) what.append('b').text(lead);
    what.append('span').text(text);
    item.append('span').attr('class', 'where').text(where);
  }
  list.property('scrollTop', scrolled);
}
