// How the model is doing: its figures, its latest answers, and its events.

import { Affinity } from '../charts/affinity.js';
import { Plane } from '../charts/plane.js';
import { Timeline } from '../charts/timeline.js';
import { brief, capitalised, channelNames, counted, joined, percent, shortened, whole } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html, useState } from '../lib/preact.js';
import { drawFacts, drawList } from './facts.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { AffinityImage, Stream } from '../types.js' */
/** @import { Fact } from './facts.js' */

/** @param {Stream} stream */
export function drawNotice({ model, live, unit }) {
  const count = counted(model.samples, unit);
  const notice = joined(
    [
      model.clusters.length === 0 &&
        (live
          ? `Warming up: ${count} so far. Regimes appear once there are enough to tell a regime from noise.`
          : `No regime was found: ${count} were too few to tell a regime from noise.`),
      model.frozen && 'This model is frozen: it answers, but learns nothing.',
      model.ignoredChannels.length > 0 &&
        `Fields that the model does not use: ${shortened(model.ignoredChannels.join(', '), 300)}.`,
    ],
    ' ',
  );
  return notice && html`<p id="notice" class="banner calm">${notice}</p>`;
}

/** @param {Stream} stream */
export function drawModelFacts({ model, history, unit, live }) {
  const retired = model.clusters.filter(cluster => cluster.retired).length;
  const scored = d3.sum(history.timeline, span => span.count - span.warming);
  const outliers = d3.sum(history.timeline, span => span.outliers);
  const width =
    unit === 'point'
      ? counted(history.tracks.length, 'track')
      : model.channels.length > 0 && counted(model.channels.length, 'channel');
  return drawFacts('model-facts', [
    {
      term: unit === 'point' ? 'Motions' : 'Regimes',
      value: whole(model.clusters.length - retired),
      detail: retired > 0 ? `and ${retired} retired` : '',
    },
    { term: `${capitalised(unit)}s`, value: whole(model.samples), detail: width || '' },
    {
      term: 'Outliers',
      value: percent(outliers / (scored || 1)),
      detail: `${whole(outliers)} of ${live ? 'the latest ' : ''}${whole(scored)}`,
    },
    model.lag !== undefined && { term: 'Lag', value: whole(model.lag), detail: 'records waiting' },
    (live || model.lastSolve) && solveFact(model),
  ]);
}

/**
 * @param {Stream['model']} model
 * @returns {Fact}
 */
function solveFact({ lastSolve: solve, solving }) {
  const term = solving ? 'Last solve (solving now)' : 'Last solve';
  if (!solve) return { term, value: 'None yet' };
  const detail = joined(
    [solve.method, solve.steps > 0 && counted(solve.steps, 'step'), counted(solve.samples, 'sample')],
    ', ',
  );
  return { term, value: solve.converged ? 'Converged' : 'Step limit', detail };
}

/** @param {{ stream: Stream, clock: Clock, affinity?: AffinityImage | null }} props */
export function ModelPictures({ stream, clock, affinity }) {
  const [highlighted, highlight] = useState(/** @type {number | null} */ (null));
  const { history, unit, live } = stream;
  const title = {
    sample: live ? 'First answers to the latest samples' : 'Answers and their scores',
    point: 'Motions over time',
    row: 'Regimes by row',
  }[unit];
  /** @param {number} position */
  const at = position => `${unit} ${whole(position)}`;
  const events = history.events.map(({ type, clusters, detail, position }) => ({
    cluster: type === 'solved' ? undefined : clusters[0],
    lead:
      type === 'solved' || clusters.length === 0
        ? capitalised(type)
        : `Regime${clusters.length > 1 ? 's' : ''} ${clusters.join(', ')} ${type}`,
    text: detail,
    where: at(position),
  }));
  const outliers = history.outliers.map(({ cluster, score, blame, id, time, position }) => ({
    cluster,
    lead: score < 100 ? score.toFixed(2) : brief(score),
    text: blame.length > 0 ? channelNames(blame) : (id ?? ''),
    where: time === null || !clock.timed ? at(position) : clock.moment(time),
  }));
  const refusals = history.deadLetters.map(letter => ({ text: letter.reason, where: letter.place }));
  return html`
    <div class="pictures">
      <section class="panel"><h2>${title}</h2>${h(Timeline, { stream, clock, highlight })}</section>
      ${h(Plane, { history, highlighted })}
    </div>
    <div class="columns">
      ${affinity && h(Affinity, { affinity })}
      ${unit !== 'row' && drawList('events', 'Events', events)}
      ${drawList('outliers', 'Latest outliers', outliers)}
      ${unit !== 'row' && drawList('refusals', live ? 'Dead letters' : 'Refused rows', refusals)}
    </div>`;
}
