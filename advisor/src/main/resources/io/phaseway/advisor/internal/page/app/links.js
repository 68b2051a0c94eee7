/** @file The page's own addresses. Each view has one, so it can be bookmarked and gone back to. */

/**
 * @param {string} view
 * @param {Record<string, string>} query
 * @returns {string}
 */
export const link = (view, query) => `#${view}?${new URLSearchParams(query)}`;

/**
 * @param {{vehicle: string, trip: string}} trip
 * @returns {string}
 */
export const tripLink = ({ vehicle, trip }) => link('fleet', { vehicle, trip });

/**
 * @param {string} edge
 * @returns {string}
 */
export const edgeLink = (edge) => link('roads', { edge });

/** @returns {{view: string, query: URLSearchParams}} */
export function here() {
  const [view, ...rest] = location.hash.slice(1).split('?');
  return { view, query: new URLSearchParams(rest.join('?')) };
}
