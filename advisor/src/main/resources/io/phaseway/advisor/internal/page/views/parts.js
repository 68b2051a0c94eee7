/** @file Pieces that several views use. */
import { h } from '../app/dom.js';
import { riskOf } from '../app/palette.js';
/** @import { Child } from '../app/dom.js' */

/**
 * @param {...[value: string, label: string]} items
 * @returns {HTMLElement}
 */
export const figures = (...items) =>
  h('dl', { class: 'figures' }, ...items.map(([value, label]) => h('div', {}, h('dt', {}, label), h('dd', {}, value))));

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
export const empty = (text) => h('p', { class: 'empty' }, text);

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
export const note = (text) => h('p', { class: 'note' }, text);

/**
 * @param {number | undefined} probability
 * @returns {HTMLElement} the shape that a vehicle with this chance has on the map
 */
export const mark = (probability) => h('i', { class: `mark ${riskOf(probability)}` });

/**
 * A line of a list. Its bar only repeats its value.
 * @typedef {object} Row
 * @property {string} title
 * @property {string} value
 * @property {Child} [detail]
 * @property {Child} [icon]
 * @property {string} [href]
 * @property {number} [share] the length of the bar, if there is one
 * @property {string} [tone] the bar's class
 */

/**
 * @param {Row} row
 * @returns {HTMLElement}
 */
export function row({ title, value, detail, icon, href, share, tone = 'plain' }) {
  return h(
    href ? 'a' : 'div',
    { class: share === undefined ? 'row plain' : 'row', ...(href && { href }) },
    h('span', {}, icon, h('b', {}, title), h('small', {}, detail)),
    share !== undefined && h('progress', { value: share, class: tone, 'aria-hidden': 'true' }),
    h('b', {}, value),
  );
}

/**
 * @param {Row[]} items
 * @param {string} none what to say if there are no items
 * @returns {HTMLElement}
 */
export const rows = (items, none) =>
  items.length === 0 ? empty(none) : h('ul', { class: 'rows' }, ...items.map((item) => h('li', {}, row(item))));

/**
 * @param {string} label
 * @param {() => void} changed
 * @returns {HTMLInputElement}
 */
export function searchBox(label, changed) {
  const input = h('input', { type: 'search', placeholder: label, 'aria-label': label });
  input.addEventListener('input', changed);
  return input;
}

/**
 * Whether the user is about to pick from a list, whose rows should then stay where they are.
 * @param {Element} list
 * @returns {boolean}
 */
export const inUse = (list) =>
  list.contains(document.activeElement) || (list.matches(':hover') && matchMedia('(hover: hover)').matches);
