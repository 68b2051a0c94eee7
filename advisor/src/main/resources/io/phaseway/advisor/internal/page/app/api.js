/** @file Requests to the service, with the token if one was entered. */

const TOKEN_KEY = 'phaseway-token';
const PATIENCE_MS = 20_000;

/** A request that failed. Its status is 0 if no answer came. */
export class Failure extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** @param {string} token */
export const keepToken = (token) => sessionStorage.setItem(TOKEN_KEY, token);

/** @returns {string | null} */
export const token = () => sessionStorage.getItem(TOKEN_KEY);

/**
 * Paths are relative, so that the page works behind a proxy that adds a prefix.
 * @param {string} path
 * @param {Record<string, string>} [query]
 * @returns {Promise<any>}
 */
export const get = (path, query) => send(query ? `${path}?${new URLSearchParams(query)}` : path, 'GET');

/**
 * @param {string} path
 * @param {object} body
 * @returns {Promise<any>}
 */
export const post = (path, body) => send(path, 'POST', JSON.stringify(body));

/**
 * For `catch`: gives undefined for a failed request, and lets every other error through.
 * @param {unknown} error
 * @returns {undefined}
 */
export function ignoreFailure(error) {
  if (!(error instanceof Failure)) throw error;
}

/**
 * Runs the work now and again after each pause until the signal aborts, resting while the tab is
 * hidden. A failed request only costs its turn.
 * @param {number} pauseMs
 * @param {() => Promise<unknown>} work
 * @param {AbortSignal} [signal]
 */
export async function poll(pauseMs, work, signal) {
  while (!signal?.aborted) {
    await work().catch(ignoreFailure);
    await new Promise((done) => setTimeout(() => requestAnimationFrame(done), pauseMs));
  }
}

/**
 * @param {string} url
 * @param {string} method
 * @param {string} [body]
 * @returns {Promise<any>}
 */
async function send(url, method, body) {
  const headers = new Headers(body ? { 'Content-Type': 'application/json' } : {});
  if (token()) headers.set('Authorization', `Bearer ${token()}`);
  let response, json;
  try {
    response = await fetch(url, { method, body, headers, signal: AbortSignal.timeout(PATIENCE_MS) });
    json = await response.json();
  } catch {
    throw new Failure(0, 'the service does not answer');
  }
  if (!response.ok) throw new Failure(response.status, json.detail ?? response.statusText);
  return json;
}
