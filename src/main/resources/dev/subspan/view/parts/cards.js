// A card for each regime: how much it was used, and what sets it apart.

import { drawTypical } from '../charts/typical.js';
import { withValue } from '../core/dom.js';
import { withSpeed } from '../core/paths.js';
import { colourOf, keyOf, labelIn, labelOf, mark } from '../core/regimes.js';
import { brief, channelName } from '../core/words.js';
import { h, html, useState } from '../lib/preact.js';

/** @import { EventOn } from '../core/dom.js' */
/** @import { Cluster, Model, Signal, Trait } from '../types.js' */

/**
 * @typedef {object} Card
 * @property {number} cluster
 * @property {string | null} name
 * @property {string} share its share in words, or that it has none
 * @property {string} use
 * @property {Signal} [typical]
 * @property {(name: string) => Promise<unknown>} [rename] without it, the name is plain text
 */

const TRAITS_SHOWN = 4;
const CLEAR_OFFSET = 0.3;
const FIRST_RELABEL_ID = 1_000_000;

/**
 * Every card draws the same channel, so that they can be compared.
 * @param {Card[]} cards
 * @param {Model} model
 * @param {string[]} channels the first that a signal has is drawn; a model also has channels that it derives
 */
export function drawCards(cards, model, channels) {
  const known = cards.flatMap(({ typical }) => (typical ? withSpeed(typical, model).channels : []));
  const channel = [...channels, known[0]?.name].find(name => known.some(each => each.name === name));
  return html`<div id="cards">${cards.map(card => drawCard(card, model, channel))}</div>`;
}

/**
 * @param {Card} card
 * @param {Model} model
 * @param {string | undefined} channel
 */
function drawCard(card, model, channel) {
  const { cluster: id, name, rename } = card;
  const learned = model.clusters.find(cluster => cluster.id === id && cluster.name === name);
  const byRelabel = id >= FIRST_RELABEL_ID;
  const standing = learned ? learned.retired && 'Retired' : byRelabel ? 'In the history only' : 'Of an earlier model';
  return html`
    <article key=${learned || byRelabel ? id : keyOf(card)} class=${standing ? 'card past' : 'card'} data-id=${id} style=${{ '--colour': colourOf(id) }}>
      <h3>
        ${mark(id)}
        ${!byRelabel && html`<span class=${name ? 'soft' : ''}>Regime ${id}</span>`}
        ${rename && (learned || byRelabel) ? h(NameField, { label: labelOf(card), name: name ?? '', rename }) : html`<span class="name">${name}</span>`}
      </h3>
      <p class="use"><b>${card.share}</b> ${card.use}</p>
      ${standing && html`<p class="hint">${standing}</p>`}
      ${channel && drawTypical(card.typical && withSpeed(card.typical, model), channel, { colour: colourOf(id) })}
      ${learned && learned.leading.length > 0 && drawTraits(learned, model)}
    </article>`;
}

/**
 * What is being typed outlives the page's refreshes.
 * @param {{ label: string, name: string, rename: (name: string) => Promise<unknown> }} props
 */
export function NameField({ label, name, rename }) {
  const [draft, setDraft] = useState(/** @type {{ text: string, over: string } | null} */ (null));
  const text = draft?.over === name ? draft.text : name;
  if (draft && draft.over !== name) setDraft(null);
  /** @param {EventOn<HTMLInputElement>} event */
  const save = async ({ currentTarget: { value } }) => {
    if (value.trim() === name || !(await rename(value.trim()))) setDraft(null);
  };
  return html`
    <input aria-label="Name of ${label}" placeholder="Add a name" maxlength="100" autocomplete="off" value=${text}
      onInput=${withValue(typed => setDraft({ text: typed, over: name }))} onChange=${save}
      onKeyDown=${(/** @type {KeyboardEvent} */ { key }) => key === 'Escape' && setDraft(null)} />`;
}

/**
 * @param {Cluster} cluster
 * @param {Model} model
 */
function drawTraits(cluster, model) {
  const twin = twinOf(cluster, model);
  return html`
    <h4>What sets it apart, as learned</h4>
    <ul>${cluster.leading.slice(0, TRAITS_SHOWN).map(trait => drawTrait(trait, cluster.mean[model.channels.indexOf(trait.channel)]))}</ul>
    ${twin && html`<p class="hint">Its levels are much like those of ${labelIn(model, twin.id)}: it differs in how the signal moves.</p>`}`;
}

/**
 * Levels cannot tell two regimes apart whose leading channels sit in the same places.
 * @param {Cluster} cluster
 * @param {Model} model
 */
function twinOf(cluster, model) {
  /** @type {(other: Cluster, trait: Trait) => boolean} */
  const has = (other, { channel, offset }) =>
    other.leading.some(each => each.channel === channel && Math.abs(each.offset - offset) < CLEAR_OFFSET / 2);
  const traits = cluster.leading.slice(0, TRAITS_SHOWN - 1);
  return model.clusters.find(other => other.id < cluster.id && traits.every(trait => has(other, trait)));
}

/**
 * A bar from the stream's mean, and the regime's own mean in the channel's units.
 * @param {Trait} trait
 * @param {number | null | undefined} mean
 */
function drawTrait({ channel, offset, spread }, mean) {
  const reach = 21 * Math.min(1, Math.abs(offset) / 2.5);
  const level = typeof mean === 'number' ? ` ${brief(mean)}` : '';
  const unmoved = spread > 1 ? `swings ${spread.toFixed(1)}×` : `steady${level}`;
  const title = `${channelName(channel)}: ${brief(Math.abs(offset))} standard deviations ${offset > 0 ? 'above' : 'below'} the stream's mean, with ${brief(spread)} times its spread`;
  return html`
    <li title=${title}>
      <span>${channelName(channel)}</span>
      <svg viewBox="-22 0 44 10" aria-hidden="true"><rect x=${offset > 0 ? 0 : -reach} y="1" width=${reach} height="8" /><line y2="10" /></svg>
      <span>${Math.abs(offset) < CLEAR_OFFSET ? unmoved : (offset > 0 ? 'high' : 'low') + level}</span>
    </li>`;
}
