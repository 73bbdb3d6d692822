// A row for each machine, the worst first. Rows are kept between drawings, so that the focus stays where it is.

function drawFleet({ from, to, total, departed, quiet, streams }) {
  d3.select('#fleet-summary').text([counted(total, 'machine'), `${whole(departed)} departed`, `${whole(quiet)} quiet`,
    streams.length < total && `the worst ${whole(streams.length)} are listed`].filter(Boolean).join(' · '));
  d3.select('#fleet-range').text(from < to ? `${moment(from)} to ${moment(to)}` : 'Last day');
  const focused = document.activeElement;
  const rows = d3.select('#fleet ol').selectAll('li').data(streams, machine => machine.name)
    .join(enter => enter.append('li').call(row => {
      row.append('a').attr('href', machine => `#${new URLSearchParams({ stream: machine.name })}`).text(machine => shortened(machine.name, 80));
      for (const part of ['health', 'now']) row.append('div').attr('class', part).call(cell => { cell.append('b'); cell.append('span'); });
      row.append('div').attr('class', 'strip').attr('aria-hidden', true);
    }))
    .attr('data-health', machine => machine.health);
  rows.select('.health b').text(machine => healthInWords(machine).value);
  rows.select('.health span').text(machine => healthInWords(machine).detail);
  rows.select('.now b').style('--colour', machine => colourOf(machine.cluster ?? -1))
    .text(({ cluster, regime }) => (cluster === null ? 'No regime yet' : regime ? `${cluster} · ${regime}` : `Regime ${cluster}`));
  rows.select('.now span').text(({ since }) => (since === null ? '' : `since ${moment(since)}`));
  rows.select('.strip').style('background-image', machine => stripes(machine.strip));
  if (focused !== document.activeElement) focused?.focus({ preventScroll: true });
}

function stripes(cells) {
  const stops = cells.flatMap((id, i) => (id === cells[i + 1] ? []
    : [`${id < 0 ? 'transparent' : colourOf(id)} 0 ${(100 * (i + 1)) / cells.length}%`]));
  return `linear-gradient(to right, ${stops.join(', ')})`;
}
