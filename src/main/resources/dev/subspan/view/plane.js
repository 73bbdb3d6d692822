// The picture beside the timeline: samples on their two principal axes, or a tracking stream's tracks.

const PLANE_HEIGHT = 324;
const LABEL_REACH = 56;

function drawPlane(stream) {
  const { tracks, projection } = stream.history;
  const beside = Math.min(560, document.querySelector('#timeline').clientHeight);
  const drawing = freshDrawing('#plane', width => Math.min(width, Math.max(PLANE_HEIGHT, beside)));
  d3.select('#plane-title').text(tracks.length > 0 ? 'Tracks by motion' : 'Samples in two dimensions');
  if (tracks.length > 0) {
    d3.select('#plane-hint').text('Tracks of one colour move together. The mark is the latest place; a cross is an outlier.');
    drawTracks(drawing, tracks);
  } else if (projection.points.length > 0) {
    d3.select('#plane-hint').text('Regimes that overlap here can lie far apart in other directions. A cross is an outlier.');
    drawProjection(drawing, stream);
  } else {
    d3.select('#plane-hint').text('');
    drawAbsence(drawing, 'Too few samples to draw.');
  }
}

function drawMarks(svg, items, area, place) {
  svg.append('g').selectAll('path').data(items).join('path')
    .attr('data-cluster', item => item.cluster)
    .attr('transform', item => `translate(${place(item)})`)
    .attr('class', item => (item.outlier ? 'cross' : null))
    .attr('d', item => (item.outlier ? CROSS : shapeOf(item.cluster, area)))
    .attr('fill', item => colourOf(item.cluster)).attr('fill-opacity', 0.75);
}

function drawProjection({ svg, width, height }, stream) {
  const { points, xChannels, yChannels } = stream.history.projection;
  const x = d3.scaleLinear(d3.extent(points, point => point.x), [32, width - 12]);
  const y = d3.scaleLinear(d3.extent(points, point => point.y), [height - 32, 24]);
  svg.append('path').attr('class', 'domain').attr('fill', 'none').attr('d', `M20.5,0V${height - 20.5}H${width}`);
  const caption = (channels, room) => (channels.length > 0 ? shortened(`led by ${channelNames(channels)}`, room / 7) : '');
  svg.append('text').attr('x', (width + 20) / 2).attr('y', height - 4).attr('text-anchor', 'middle')
    .text(caption(xChannels, width));
  svg.append('text').attr('transform', `translate(11,${(height - 20) / 2}) rotate(-90)`).attr('text-anchor', 'middle')
    .text(caption(yChannels, height));
  drawMarks(svg, points, points.length > 1000 ? 12 : 26, point => [x(point.x), y(point.y)]);
  drawPlaceLabels(svg, points, x, y);
}

/** Puts each cluster's id above its samples, where they lie together and the id would not be taken for another's. */
function drawPlaceLabels(svg, points, x, y) {
  const places = d3.groups(points.filter(point => point.cluster >= 0 && !point.outlier), point => point.cluster)
    .map(([id, members]) => ({
      id,
      across: x(d3.median(members, point => point.x)),
      middle: y(d3.median(members, point => point.y)),
      top: y(d3.quantile(members, 0.95, point => point.y)) - 9,
    }));
  const isClear = place => place.middle - place.top < LABEL_REACH && places.every(other => other === place
    || Math.hypot(other.across - place.across, other.middle - place.middle) > LABEL_REACH / 2);
  svg.append('g').selectAll('text').data(places.filter(isClear)).join('text')
    .attr('class', 'label place').attr('data-cluster', place => place.id).attr('text-anchor', 'middle')
    .attr('x', place => place.across).attr('y', place => place.top).text(place => place.id);
}

/** One scale for both directions, with y downwards as in the camera's picture. */
function drawTracks({ svg, width, height }, tracks) {
  const [left, right] = d3.extent(tracks.flatMap(track => track.x));
  const [top, bottom] = d3.extent(tracks.flatMap(track => track.y));
  const scale = Math.min((width - 20) / (right - left || 1), (height - 20) / (bottom - top || 1));
  const place = (track, i) => [
    width / 2 + scale * (track.x.at(i) - (left + right) / 2),
    height / 2 + scale * (track.y.at(i) - (top + bottom) / 2)];
  svg.append('rect').attr('class', 'lane').attr('width', width).attr('height', height).attr('rx', 4);
  svg.append('g').attr('fill', 'none').attr('stroke-opacity', 0.45).selectAll('path').data(tracks).join('path')
    .attr('data-cluster', track => track.cluster).attr('stroke', track => colourOf(track.cluster))
    .attr('d', track => d3.line()(track.x.map((_, i) => place(track, i))));
  drawMarks(svg, tracks, tracks.length > 200 ? 16 : 34, track => place(track, -1));
}
