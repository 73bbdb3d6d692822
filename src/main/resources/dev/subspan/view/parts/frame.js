// The bar at the top of every page.

import { withValue } from '../core/dom.js';
import { towards } from '../core/view.js';
import { shortened } from '../core/words.js';
import { html } from '../lib/preact.js';

/** @import { Navigation } from '../core/view.js' */

export const drawLogo = () => html`
  <h1>
    <svg viewBox="0 0 24 24" fill="none" stroke-width="3.2" stroke-linecap="round" aria-hidden="true">
      <path d="M3 20 21 5" stroke="#0072b2" /><path d="M3 9l18 8" stroke="#e69f00" /><path d="M9 3l5 18" stroke="#009e73" />
    </svg>
    <span>Subspan</span>
  </h1>`;

/**
 * @param {string[]} names
 * @param {string} chosen
 * @param {Navigation} nav
 */
export const drawChooser = (names, chosen, nav) => html`
  <select id="streams" aria-label="Stream" value=${chosen} onChange=${withValue(name => nav.go(towards(nav.view, name)))}>
    ${(names.includes(chosen) ? names : [chosen, ...names]).map(name => html`<option key=${name} value=${name}>${shortened(name, 80)}</option>`)}
  </select>`;
