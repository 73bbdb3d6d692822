// The model as this instance holds it. For tracked points this is the whole page.

import { onSubmit, withValue } from '../core/dom.js';
import { marked } from '../core/regimes.js';
import { capitalised, counted, percent, whole } from '../core/words.js';
import d3 from '../lib/d3.js';
import { h, html, useState } from '../lib/preact.js';
import { drawCards } from '../parts/cards.js';
import { drawModelFacts, ModelPictures } from '../parts/model.js';

/** @import { Model } from '../types.js' */
/** @import { Editor } from './editor.js' */
/** @import { Page } from './machine.js' */

/** @param {Page} page */
export function ModelTab({ stream, clock, editor }) {
  const { model, unit } = stream;
  const total = d3.sum(model.clusters, cluster => cluster.size) || 1;
  const motions = model.clusters.map(({ id, name, size }) => ({
    cluster: id,
    name,
    share: percent(size / total),
    use: counted(size, unit),
    rename: editor ? (/** @type {string} */ text) => editor.rename(id, text) : undefined,
  }));
  const solve = () =>
    editor?.apply({ method: 'POST', route: '/solve' }, 'A full solve has been asked for.').catch(editor.fail);
  return html`
    ${drawModelFacts(stream)}
    ${
      editor &&
      html`
      <div class="bar">
        ${unit === 'sample' && model.detail && h(DetailForm, { editor, detail: model.detail })}
        <span class="grow" /><button id="solve" type="button" onClick=${solve}>Solve now</button>
      </div>`
    }
    ${unit === 'point' && drawCards(motions, { ...model, clusters: model.clusters.map(cluster => ({ ...cluster, leading: [] })) }, [])}
    ${h(ModelPictures, { stream, clock })}
    ${unit === 'sample' && model.clusters.length > 0 && drawSizes(model, total)}`;
}

/** @param {{ editor: Editor, detail: string }} props */
function DetailForm({ editor, detail }) {
  const [chosen, choose] = useState(detail);
  const save = () =>
    editor
      .apply(
        { method: 'PUT', route: '/detail', body: { detail: chosen } },
        `The detail is now ${chosen}. The next solve splits or merges regimes to suit.`,
      )
      .catch(editor.fail);
  return html`
    <form id="detail" class="bar" onSubmit=${onSubmit(save)}>
      <label class="soft">
        ${'Detail '}
        <select value=${chosen} onChange=${withValue(choose)}>
          ${['coarse', 'normal', 'fine'].map(each => html`<option value=${each}>${capitalised(each)}</option>`)}
        </select>
      </label>
      <button disabled=${chosen === detail}>Save</button>
    </form>`;
}

/**
 * @param {Model} model
 * @param {number} total
 */
const drawSizes = ({ clusters }, total) => html`
  <section id="sizes" class="panel">
    <h2>Regimes since the model began</h2>
    <div class="scroll">
      <table>
        <thead><tr><th>Regime</th><th>Id</th><th>Samples</th><th>Share</th><th>Dimension</th></tr></thead>
        <tbody>
          ${clusters.map(
            ({ id, name, retired, size, dimension }) => html`
            <tr>
              <th>${marked({ cluster: id, name })}${retired && ' (retired)'}</th>
              <td>${id}</td><td>${whole(size)}</td><td>${percent(size / total)}</td><td>${dimension}</td>
            </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <p class="hint">A regime's dimension is how many things vary independently in it.</p>
  </section>`;
