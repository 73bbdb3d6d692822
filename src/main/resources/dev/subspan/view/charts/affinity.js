// How strongly each pair of a solved file's rows is tied.

import { useWidth } from '../core/dom.js';
import { colourOf } from '../core/regimes.js';
import d3 from '../lib/d3.js';
import { html, useMemo } from '../lib/preact.js';

/** @import { AffinityImage } from '../types.js' */

const LONGEST_SIDE = 450;
const EDGE = 10;

/** @param {{ affinity: AffinityImage }} props */
export function Affinity({ affinity }) {
  const { ref, width } = useWidth();
  const picture = useMemo(() => shaded(affinity), [affinity]);
  const side = Math.max(0, Math.min(width - EDGE, LONGEST_SIDE));
  const scale = side / d3.sum(affinity.blocks, block => block.count);
  const ends = d3.cumsum(affinity.blocks, block => block.count * scale);
  return html`
    <section class="panel">
      <h2>Affinity between rows</h2>
      <div id="affinity" class="chart" ref=${ref} role="img" aria-label="The affinity matrix, sorted by regime">
        <svg width=${width} height=${side + EDGE}>
          <g transform="translate(${(width - side + EDGE) / 2},${EDGE})">
            <rect class="lane" width=${side} height=${side} />
            <image width=${side} height=${side} href=${picture} />
            ${affinity.blocks.map(
              ({ cluster, count }, i) => html`
              <path stroke=${colourOf(cluster)} stroke-width="7" d="M${ends[i]},-6h${-count * scale}M-6,${ends[i]}v${-count * scale}">
                <title>Regime ${cluster}</title>
              </path>`,
            )}
          </g>
        </svg>
      </div>
      <p class="hint">Rows are sorted by regime, and a stronger colour is a closer tie. Clean blocks on the diagonal mean well-separated regimes.</p>
    </section>`;
}

/** @param {AffinityImage} affinity */
function shaded({ size, shades }) {
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const { r, g, b } = d3.rgb(getComputedStyle(document.body).color);
  const bytes = atob(shades);
  const picture = new ImageData(size, size);
  for (let cell = 0; cell < size * size; cell++) picture.data.set([r, g, b, bytes.charCodeAt(cell)], 4 * cell);
  canvas.getContext('2d')?.putImageData(picture, 0, 0);
  return canvas.toDataURL();
}
