// Loads data for a component, and keeps it fresh. It asks again only after an answer, so a slow service is asked less.

import { useEffect, useRef, useState } from '../lib/preact.js';

const RETRY_MILLIS = 2000;
const REST_PER_WORK = 4;
const LONGEST_REST = 30_000;

/**
 * @template T
 * @typedef {object} Query
 * @property {T | undefined} data
 * @property {Error | undefined} error why the latest try failed
 * @property {boolean} loading whether the data, if any, still answer an earlier key
 */

/**
 * @template T
 * @param {unknown} key what is asked for, as a JSON value; null asks for nothing
 * @param {(signal: AbortSignal) => Promise<T>} load
 * @param {{ every?: number, revision?: number }} [options] a new `revision` asks again at once
 * @returns {Query<T>}
 */
export function useQuery(key, load, { every = 0, revision = 0 } = {}) {
  const asked = key === null ? null : JSON.stringify(key);
  const [state, setState] = useState(/** @type {{ asked?: string, data?: T, error?: Error }} */ ({}));
  const latestLoad = useRef(load);
  latestLoad.current = load;
  useEffect(() => {
    if (asked === null) return;
    const control = new AbortController();
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let timer;
    /** @param {number} millis */
    const askAfter = millis => {
      timer = setTimeout(() => (document.hidden ? askAfter(RETRY_MILLIS / 4) : ask()), millis);
    };
    const ask = async () => {
      const began = performance.now();
      const outcome = await latestLoad.current(control.signal).then(
        data => ({ data, error: undefined }),
        (/** @type {Error} */ error) => ({ error }),
      );
      if (control.signal.aborted) return;
      setState(before => ({ ...(before.asked === asked && before), asked, ...outcome }));
      const rest = every || (outcome.error && isPassing(outcome.error) ? RETRY_MILLIS : 0);
      if (rest > 0) askAfter(Math.max(rest, Math.min(LONGEST_REST, REST_PER_WORK * (performance.now() - began))));
    };
    ask();
    return () => {
      control.abort();
      clearTimeout(timer);
    };
  }, [asked, every, revision]);
  const loading = asked !== null && state.asked !== asked;
  return { data: asked === null ? undefined : state.data, error: loading ? undefined : state.error, loading };
}

/** @param {Error} error */
const isPassing = error => !('status' in error) || Number(error.status) > 500;
