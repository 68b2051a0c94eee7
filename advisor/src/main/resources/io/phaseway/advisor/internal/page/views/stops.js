/** @file The dispatcher's list: the fleet's stops, the riskiest first. */
import { get, poll } from '../app/api.js';
import { h, render } from '../app/dom.js';
import { count, percent, plural } from '../app/format.js';
import { tripLink } from '../app/links.js';
import { riskOf } from '../app/palette.js';
import { update } from '../app/state.js';
import { empty, figures, inUse, mark, note, rows } from './parts.js';
import { minute, windowOf } from './timeline.js';
/** @import { Visit } from '../app/main.js' */
/** @import { Risks, Stop } from '../app/types.js' */

const MOST_PINS = 8;

/**
 * @param {Stop} stop
 * @param {string} label
 * @returns {{node?: string, at?: {lat: number, lon: number}, label: string}} its pin on the map
 */
export const pin = ({ node, lat, lon }, label) => ({
  node,
  at: lat === undefined || lon === undefined ? undefined : { lat, lon },
  label: label.length > 18 ? `${label.slice(0, 17)}…` : label,
});

/** @param {Visit} visit */
export function stopsView({ root, signal }) {
  const summary = h('div');
  const list = h('div', { id: 'stops' }, empty('Loading the stops…'));
  root.append(summary, h('h3', {}, 'Stops most at risk'), list);

  /** @param {Risks} risks */
  function show({ tours, open, expected_late: late, stops }) {
    if (signal.aborted) return;
    render(summary, figures([count(tours), 'tours under way'], [count(open), 'stops ahead'], [late.toFixed(1), 'expected late']));
    if (inUse(list) && list.querySelector('a')) return;
    const items = stops.map((stop) => ({
      title: `${stop.stop} · ${stop.vehicle}`,
      detail: `${windowOf(stop)} · ${stop.arrival ? `expected ${minute(stop.arrival.p50)}` : stop.status === 'unreachable' ? 'cannot be reached' : 'being forecast'}`,
      icon: mark(stop.on_time_probability),
      href: tripLink(stop),
      share: stop.on_time_probability,
      tone: riskOf(stop.on_time_probability),
      value: percent(stop.on_time_probability),
    }));
    render(
      list,
      rows(items, 'No stop is ahead. A trip event with stops begins a tour.'),
      open > stops.length && note(`The first ${stops.length} of ${plural(open, 'stop')}.`),
    );
    const atRisk = stops.filter((stop) => ['late', 'unsure'].includes(riskOf(stop.on_time_probability)));
    update({ highlight: { lines: [], pins: atRisk.slice(0, MOST_PINS).map((stop) => pin(stop, `${stop.stop} ${percent(stop.on_time_probability)}`)) } });
  }

  poll(1500, () => get('page/stops').then(show), signal);
}
