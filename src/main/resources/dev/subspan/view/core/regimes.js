// How a regime looks and reads wherever it appears. Its colour and shape follow from its id alone.

import d3 from '../lib/d3.js';
import { html } from '../lib/preact.js';

/** @import { Model, Regime } from '../types.js' */

// The first six are Okabe and Ito's, which are safe for the colour-blind.
const COLOURS = `#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #8a6fd1 #999933 #a0705a #b0205c
  #7fd67a #e8d53f #2c4a9e #f59d8f #1d6b45 #c9b0f0 #19c4c4 #77308c #6e5210 #f255d0`.split(/\s+/);
const SHAPES = [d3.symbolCircle, d3.symbolSquare, d3.symbolTriangle, d3.symbolDiamond, d3.symbolStar];
const GOLDEN_ANGLE = 137.508;

export const NO_REGIME_COLOUR = '#9aa4b1';
export const CROSS = 'M-3,-3L3,3M-3,3L3,-3';

/**
 * Past the palette, each hue lies far from those of the ids before it.
 * @param {number} id
 */
export const colourOf = id =>
  id < 0 ? NO_REGIME_COLOUR : (COLOURS[id] ?? d3.hcl((id * GOLDEN_ANGLE) % 360, 45, 45 + 13 * (id % 3)).formatHex());

/**
 * @param {number} id
 * @param {number} area
 */
export const shapeOf = (id, area) => d3.symbol(SHAPES[Math.max(0, id) % SHAPES.length], area)();

/** @param {Regime} regime */
export const labelOf = ({ cluster, name }) => name || `Regime ${cluster}`;

/**
 * A regime's label under the name that it has in the model today.
 * @param {Model} model
 * @param {number} cluster
 */
export const labelIn = (model, cluster) =>
  labelOf({ cluster, name: model.clusters.find(({ id }) => id === cluster)?.name ?? null });

/**
 * After an import, one id can stand for two regimes of the past, which only their names tell apart.
 * @param {Regime} regime
 */
export const keyOf = ({ cluster, name }) => `${cluster} ${name ?? ''}`;

/** @param {number} id */
export const mark = id => html`
  <svg class="mark" viewBox="-7 -7 14 14" aria-hidden="true"><path d=${shapeOf(id, 70)} fill=${colourOf(id)} /></svg>`;

/** @param {Regime} regime */
export const marked = regime =>
  html`<span class="regime">${mark(regime.cluster)}<span>${labelOf(regime)}</span></span>`;

export const noDataMark = () => html`<span class="regime"><i class="mark no-data" /><span>No data</span></span>`;
