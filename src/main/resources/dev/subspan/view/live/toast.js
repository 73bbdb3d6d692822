// One line at the foot of the window about what has just been done.

import { html, useEffect, useState } from '../lib/preact.js';

/** @typedef {{ words: string, undo?: () => void, lasting?: boolean }} Message */

const SHOWN_MILLIS = 8000;
const UNDO_MILLIS = 60_000;

/** A message that tells of a failure stays until it is closed or replaced. */
export function useToast() {
  const [message, say] = useState(/** @type {Message | null} */ (null));
  useEffect(() => {
    if (!message || message.lasting) return;
    const timer = setTimeout(() => say(null), message.undo ? UNDO_MILLIS : SHOWN_MILLIS);
    return () => clearTimeout(timer);
  }, [message]);
  return {
    say,
    /** @param {Error} error */
    fail: error => say({ words: `That failed: ${error.message}.`, lasting: true }),
    element: html`
      <div class=${message ? 'toast' : 'unseen'}>
        <p id="toast" role="status">${message?.words}</p>
        ${message?.undo && html`<button id="undo" type="button" onClick=${message.undo}>Undo</button>`}
        ${message && html`<button class="plain close" type="button" aria-label="Close" onClick=${() => say(null)}>×</button>`}
      </div>`,
  };
}
