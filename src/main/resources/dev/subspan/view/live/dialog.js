// A modal question. It stays open, with the cause, if what it confirms fails.

import { onSubmit } from '../core/dom.js';
import { sentence } from '../core/words.js';
import { html, useLayoutEffect, useRef, useState } from '../lib/preact.js';

/** @import { ComponentChildren } from '../lib/preact.js' */

/**
 * @param {object} props
 * @param {string} props.title
 * @param {string} props.verb
 * @param {(() => Promise<unknown>) | null} props.confirm none while there is nothing to confirm
 * @param {() => void} props.close
 * @param {ComponentChildren} props.content
 */
export function Dialog({ title, verb, confirm, close, content }) {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const [{ busy, failure }, setState] = useState({ busy: false, failure: '' });
  useLayoutEffect(() => ref.current?.showModal(), []);
  const dismiss = () => ref.current?.close();
  const submit = () => {
    setState({ busy: true, failure: '' });
    confirm?.().then(dismiss, (/** @type {Error} */ error) =>
      setState({ busy: false, failure: sentence(error.message) }),
    );
  };
  return html`
    <dialog ref=${ref} aria-labelledby="dialog-title" onClose=${close}>
      <form class="stack" onSubmit=${onSubmit(submit)}>
        <h2 id="dialog-title">${title}</h2>
        ${content}
        ${failure && html`<p class="banner" role="alert">${failure}</p>`}
        <div class="bar answers">
          <button id="cancel" type="button" onClick=${dismiss}>${busy ? 'Close' : 'Cancel'}</button>
          <button id="confirm" class="primary" disabled=${busy || !confirm}>${busy ? 'Working…' : verb}</button>
        </div>
      </form>
    </dialog>`;
}
