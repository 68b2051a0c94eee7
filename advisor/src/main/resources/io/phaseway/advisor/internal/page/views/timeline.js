/** @file A tour as a timeline: each stop's arrival band against its window. */
import { h } from '../app/dom.js';
import { clock, percent } from '../app/format.js';
import { riskOf } from '../app/palette.js';
import { mark, note } from './parts.js';
/** @import { Advice, Stop } from '../app/types.js' */

const WORDS = new Map([['serving', 'serving now'], ['served', 'served'], ['skipped', 'skipped'], ['passed', 'passed without a visit'], ['unreachable', 'cannot be reached']]);

/**
 * @param {string} instant
 * @returns {string} hours and minutes
 */
export const minute = (instant) => clock(Date.parse(instant)).slice(0, 5);

/**
 * @param {Stop} stop
 * @returns {string} its window in words
 */
export function windowOf({ earliest, deadline }) {
  if (earliest && deadline) return `${minute(earliest)}–${minute(deadline)}`;
  if (deadline) return `by ${minute(deadline)}`;
  return earliest ? `from ${minute(earliest)}` : 'any time';
}

/**
 * @param {Advice} advice
 * @returns {HTMLElement[]} nothing unless it is a tour's
 */
export function timeline({ stops, at }) {
  if (!stops?.length) return [];
  const nowMs = Date.parse(at);
  const times = stops.flatMap((stop) => [stop.arrived_at, stop.arrival?.p10, stop.arrival?.p90]).flatMap((time) => (time ? Date.parse(time) : []));
  const [first, last] = [Math.min(nowMs, ...times), Math.max(nowMs, ...times)];
  // Windows may be far longer than the day's driving, and are cut to a margin around it.
  const margin = Math.max(60_000, 0.15 * (last - first));
  const [from, until] = [first - margin / 3, last + margin];
  /** @param {number} ms */
  const place = (ms) => Math.round(1000 * Math.min(1, Math.max(0, (ms - from) / (until - from)))) / 10;
  return [
    h('h3', {}, 'Stops'),
    h('div', { class: 'timeline-axis', 'aria-hidden': 'true' }, ...[0, 0.5, 1].map((share) => h('small', {}, clock(from + share * (until - from)).slice(0, 5)))),
    h('ol', { class: 'rows timeline' }, ...stops.map((stop) => line(stop, place, nowMs))),
    note('The pale bar is a stop’s window. The strong one spans 80% of its arrivals, with a notch at the median. The dotted line is now.'),
  ];
}

/**
 * @param {Stop} stop
 * @param {(ms: number) => number} place a moment's distance from the left, in percent
 * @param {number} nowMs
 * @returns {HTMLElement}
 */
function line(stop, place, nowMs) {
  /** @param {string} time */
  const x = (time) => place(Date.parse(time));
  const { arrival, arrived_at: arrived, earliest, deadline, on_time_probability: chance } = stop;
  const bars = shape('svg', { height: 14, width: '100%', 'aria-hidden': 'true' });
  if (earliest || deadline) bars.append(bar('window', earliest ? x(earliest) : 0, deadline ? x(deadline) : 100, 14));
  if (arrival) bars.append(bar(`band ${riskOf(chance)}`, x(arrival.p10), x(arrival.p90), 8), rule('median', x(arrival.p50)));
  if (arrived) bars.append(shape('circle', { class: `band ${riskOf(chance)}`, cx: `${x(arrived)}%`, cy: 7, r: 4 }));
  bars.append(rule('now', place(nowMs)));
  const left = stop.left_at ? `, left ${minute(stop.left_at)}` : '';
  const guessed = arrived && stop.evidence === 'inferred' ? ' (inferred)' : '';
  const when = arrival ? `expected ${minute(arrival.p10)}–${minute(arrival.p90)}` : `${WORDS.get(stop.status) ?? stop.status}${arrived ? `, reached ${minute(arrived)}` : ''}${left}${guessed}`;
  const verdict = arrived && chance !== undefined ? (chance ? 'on time' : 'late') : percent(chance);
  return h(
    'li',
    {},
    h('div', { class: 'row plain' }, h('span', {}, mark(chance), h('b', {}, stop.stop), ' ', h('small', {}, `${stop.node === undefined && stop.lat === undefined && stop.status !== 'unreachable' ? 'break · ' : ''}${windowOf(stop)} · ${when}`)), h('b', {}, verdict)),
    bars,
  );
}

/**
 * @param {string} kind
 * @param {number} left
 * @param {number} right
 * @param {number} height
 */
const bar = (kind, left, right, height) =>
  shape('rect', { class: kind, x: `${left}%`, width: `${Math.max(0.8, right - left)}%`, y: 7 - height / 2, height, rx: 2 });

/**
 * @param {string} kind
 * @param {number} x
 */
const rule = (kind, x) => shape('line', { class: kind, x1: `${x}%`, x2: `${x}%`, y1: 0, y2: 14 });

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @returns {SVGElement}
 */
function shape(tag, attributes) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}
