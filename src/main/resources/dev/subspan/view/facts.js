// The row of headline figures.

const RECENT_READINGS = 50;

function drawFacts(stream) {
  const { clusters, samples } = stream.model;
  const retired = clusters.filter(cluster => cluster.retired).length;
  const tracks = stream.history.tracks.length;
  const facts = [
    stream.live && tracks === 0 ? presentFact(stream) : null,
    stream.machine && tracks === 0 ? { term: 'Health', ...healthInWords(stream.machine) } : null,
    { term: tracks > 0 ? 'Motions' : 'Regimes', value: whole(clusters.length - retired),
      detail: retired > 0 ? `and ${retired} retired` : stream.model.frozen ? 'frozen' : '' },
    { term: `${stream.unit[0].toUpperCase()}${stream.unit.slice(1)}s`, value: whole(samples),
      detail: tracks > 0 ? counted(tracks, 'track') : stream.model.channels.length > 0 ? counted(stream.model.channels.length, 'channel') : '' },
    outlierFact(stream),
    stream.live ? { term: 'Lag', value: whole(stream.model.lag), detail: 'records waiting' } : null,
    solveFact(stream.model),
  ].filter(Boolean);
  const list = d3.select('#facts');
  list.selectChildren().remove();
  for (const fact of facts) {
    const box = list.append('div');
    box.append('dt').text(fact.term);
    const value = box.append('dd').attr('class', 'value').classed('bad', fact.bad).attr('title', fact.value);
    if (fact.cluster !== undefined) appendMark(value, fact.cluster);
    value.append('span').text(fact.value);
    box.append('dd').attr('class', 'detail').text(fact.detail);
  }
}

/** What most of the latest readings were. */
function presentFact(stream) {
  const spans = stream.history.timeline;
  const recent = spans.filter(span => span.position + span.count > spans.at(-1).position + spans.at(-1).count - RECENT_READINGS);
  const count = d3.sum(recent, span => span.count);
  const [cluster, share] = d3.greatest(
    d3.rollup(recent.flatMap(span => span.shares), shares => d3.sum(shares, each => each.count), each => each.cluster),
    ([, sum]) => sum) ?? [undefined, 0];
  const outliers = d3.sum(recent, span => span.outliers);
  const detail = part => `${percent(part / count)} of the last ${whole(count)}`;
  if (outliers > share) return { term: 'Now', value: 'Outliers', detail: detail(outliers), bad: true };
  if (share === 0) return { term: 'Now', value: count > 0 ? 'Warming' : 'No new sample', detail: '' };
  return { term: 'Now', value: labelOf(stream, cluster), cluster, detail: detail(share) };
}

function outlierFact(stream) {
  const spans = stream.history.timeline;
  const scored = d3.sum(spans, span => span.count - span.warming);
  const outliers = d3.sum(spans, span => span.outliers);
  return { term: 'Outliers', value: percent(outliers / (scored || 1)), detail: `${whole(outliers)} of ${whole(scored)} shown` };
}

function solveFact({ lastSolve: solve, solving }) {
  const term = solving ? 'Last solve (solving now)' : 'Last solve';
  if (!solve) return { term, value: 'None yet', detail: '' };
  return {
    term,
    value: solve.converged ? 'Converged' : 'Step limit',
    detail: [solve.method, solve.steps > 0 && counted(solve.steps, 'step'), counted(solve.samples, 'sample')].filter(Boolean).join(', '),
  };
}
