// Rows of headline figures, and lists.

import { mark } from '../core/regimes.js';
import { html } from '../lib/preact.js';

/** @typedef {{ term: string, value: string, detail?: string, cluster?: number | null, tone?: 'bad' | 'good' }} Fact */
/** @typedef {{ cluster?: number, lead?: string, text: string, where: string }} Item */

/**
 * @param {string} id
 * @param {(Fact | null | undefined | false)[]} facts
 */
export const drawFacts = (id, facts) =>
  html`<dl id=${id} class="facts">${facts.map(fact => fact && drawFact(fact))}</dl>`;

/** @param {Fact} fact */
const drawFact = ({ term, value, detail, cluster, tone }) => html`
  <div>
    <dt>${term}</dt>
    <dd class="value ${tone ?? ''}" title=${value}>${typeof cluster === 'number' && mark(cluster)}${value}</dd>
    <dd class="detail">${detail}</dd>
  </div>`;

/**
 * @param {string} id
 * @param {string} title
 * @param {Item[]} items
 */
export const drawList = (id, title, items) => html`
  <section class="panel">
    <h2>${title}</h2>
    <ol id=${id} class="list" tabindex="0" aria-label=${title}>
      ${items.length === 0 ? html`<li class="soft">None.</li>` : items.map(drawItem)}
    </ol>
  </section>`;

/** @param {Item} item */
const drawItem = ({ cluster, lead, text, where }) => html`
  <li>
    <span>${cluster !== undefined && mark(cluster)}${lead && html`<b>${lead}</b>`}${text}</span>
    <span class="where">${where}</span>
  </li>`;
