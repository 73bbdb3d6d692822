// Requests to the service. Paths are relative, so the page also works under a proxy's prefix.

import { saveFile } from '../core/dom.js';

/** @typedef {Record<string, string | number | boolean | null | undefined>} Parameters */
/** @typedef {{ query?: Parameters, body?: object, abort?: AbortSignal }} Options */

const TOKEN_KEY = 'subspan-token';
const PATIENCE_MILLIS = 120_000;

/** The service answered, but with an error. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {unknown} error
 * @param {number} status
 */
export const hasStatus = (error, status) => error instanceof Refusal && error.status === status;

export const token = {
  get: () => sessionStorage.getItem(TOKEN_KEY),
  /** @param {string} value */
  set: value => sessionStorage.setItem(TOKEN_KEY, value),
};

/**
 * @param {string} method
 * @param {string} path
 * @param {Options} options
 */
async function request(method, path, { query = {}, body, abort }) {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value === null || value === undefined ? [] : [[name, String(value)]],
  );
  const response = await fetch(`api/${path}?${new URLSearchParams(given)}`, {
    method,
    headers: {
      ...(token.get() && { Authorization: `Bearer ${token.get()}` }),
      ...(body && { 'Content-Type': 'application/json' }),
    },
    body: body && JSON.stringify(body),
    signal: abort ?? AbortSignal.timeout(PATIENCE_MILLIS),
  }).catch(cause => {
    throw new Error('Subspan does not answer', { cause });
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => null);
  throw new Refusal(response.status, answer?.error ?? `HTTP status ${response.status}`);
}

/**
 * The routes under one path.
 * @param {string} prefix
 * @param {Parameters} common
 */
function routes(prefix, common) {
  /** @type {(method: string, route: string, options: Options) => Promise<Response>} */
  const ask = (method, route, options) =>
    request(method, prefix + route, { ...options, query: { ...options.query, ...common } });
  return {
    /** @type {<T>(method: string, route: string, options?: Options) => Promise<T>} */
    call: async (method, route, options = {}) => (await ask(method, route, options)).json(),
    /** @type {<T>(route: string, query: Parameters, abort: AbortSignal, patience?: number) => Promise<T>} */
    get: async (route, query, abort, patience = PATIENCE_MILLIS) =>
      (await ask('GET', route, { query, abort: AbortSignal.any([abort, AbortSignal.timeout(patience)]) })).json(),
    /** @type {(route: string, query: Parameters, file: string, format?: 'csv' | 'geojson') => Promise<void>} */
    save: async (route, query, file, format = 'csv') =>
      saveFile(await (await ask('GET', route, { query: { ...query, format } })).blob(), `${file}.${format}`),
  };
}

/** @typedef {ReturnType<typeof routes>} Routes */

export const service = routes('', {});

/**
 * A browser would take the names "." and ".." for steps in the path, so they go in the query.
 * @param {string} name
 */
export const routesOf = name =>
  /^\.{0,2}$/.test(name) ? routes('streams/-', { stream: name }) : routes(`streams/${encodeURIComponent(name)}`, {});
