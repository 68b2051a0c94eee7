/** @file The fleet at a glance, and the trips most at risk. */
import { h, render } from '../app/dom.js';
import { count, duration, folded, percent, plural } from '../app/format.js';
import { tripLink } from '../app/links.js';
import { riskOf } from '../app/palette.js';
import { state, tripKey, watch } from '../app/state.js';
import { empty, figures, inUse, mark, note, rows, searchBox } from './parts.js';
/** @import { Visit } from '../app/main.js' */
/** @import { Trip } from '../app/types.js' */
/** @import { Row } from './parts.js' */

const MOST_ROWS = 50;

/** @param {Visit} visit */
export function fleetView({ root, network, signal }) {
  const summary = h('div');
  const list = h('div', { id: 'trips' });
  const search = searchBox('Search by vehicle or trip', show);
  /** @type {Trip[]} */
  let shown = [];
  root.append(summary, h('h3', {}, 'Trips most at risk'), search, list);
  if (!network.drawable) {
    const tooLarge = network.atlas.edges.length < network.atlas.edge_count;
    root.append(note(`This network ${tooLarge ? 'is too large to draw' : 'has no coordinates'}, so there is no map.`));
  }
  watch(['fleet'], show, signal);

  /** @param {Event} [event] */
  function show(event) {
    if (!state.fleet) return render(list, empty('Loading the fleet…'));
    const { trips } = state.fleet;
    const chances = trips.flatMap((trip) => trip.probability ?? []);
    const wanted = folded(search.value);
    const found = wanted ? trips.filter((trip) => folded(`${trip.vehicle}\n${trip.trip}`).includes(wanted)) : trips;
    if (event?.type !== 'input' && shown.length > 0 && inUse(list)) {
      const latest = new Map(trips.map((trip) => [tripKey(trip), trip]));
      shown = shown.map((trip) => latest.get(tripKey(trip)) ?? { ...trip, status: 'over', probability: undefined });
    } else {
      shown = found.toSorted(byRisk).slice(0, MOST_ROWS);
    }
    render(summary, figures(
      [count(trips.length), 'trips under way'],
      [percent(chances.length ? chances.reduce((a, b) => a + b) / chances.length : undefined), 'expected on time'],
      [count(chances.filter((chance) => riskOf(chance) === 'late').length), 'more likely late'],
    ));
    render(
      list,
      rows(shown.map(tripRow), trips.length > 0 ? 'No trip under way matches.'
        : 'No trip is under way. One appears here as soon as a vehicle sends a trip event.'),
      found.length > MOST_ROWS && note(`The first ${MOST_ROWS} of ${plural(found.length, 'trip')}. Search for the others.`),
    );
  }
}

/**
 * @param {Trip} a
 * @param {Trip} b
 * @returns {number}
 */
function byRisk(a, b) {
  /** @param {Trip} trip */
  const rank = (trip) => (trip.status === 'unreachable' ? -1 : (trip.probability ?? 2));
  return rank(a) - rank(b) || (a.spare_s ?? 0) - (b.spare_s ?? 0) || (a.vehicle < b.vehicle ? -1 : 1);
}

/**
 * @param {Trip} trip
 * @returns {Row}
 */
function tripRow(trip) {
  return {
    title: trip.vehicle,
    detail: `${trip.trip} · ${trip.waiting ? 'told to wait · ' : ''}${standing(trip)}`,
    icon: mark(trip.probability),
    href: tripLink(trip),
    share: trip.probability,
    tone: riskOf(trip.probability),
    value: percent(trip.probability),
  };
}

/**
 * @param {Trip} trip
 * @returns {string}
 */
function standing({ status, spare_s: spareS }) {
  if (status === 'over') return 'finished';
  if (status === 'unreachable') return 'no way to its destination';
  if (spareS === undefined) return 'no deadline';
  return spareS < 0 ? `expected ${duration(-spareS)} late` : `${duration(spareS)} to spare`;
}
