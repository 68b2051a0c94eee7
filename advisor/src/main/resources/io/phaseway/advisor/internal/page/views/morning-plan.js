/** @file A plan on the map and as one timeline for each van, with what is at risk and what is left over. */
import { h } from '../app/dom.js';
import { count, duration, percent, plural, sentence } from '../app/format.js';
import { TOUR_COLOURS, riskOf } from '../app/palette.js';
import { update } from '../app/state.js';
import { date, dayOf, minute, span } from '../app/time.js';
import { figures, mark, note, rows } from './parts.js';
import { pin, stopState, windowOf } from './stop-state.js';
import { axis, timeline } from './timeline.js';
/** @import { Plan, PlannedTour, Stop } from '../app/types.js' */
/** @import { Row } from './parts.js' */

/** @typedef {{tour: PlannedTour, colour: string, atRisk: Stop[]}} Van */

const MOST_DEPOTS = 5;

/**
 * @param {HTMLElement} element
 * @param {Plan} plan
 * @param {HTMLElement} action what can be done with it
 */
export function showPlan(element, plan, action) {
  const day = dayOf(plan.at);
  /** @type {Van[]} */
  const vans = plan.tours.map((tour, k) => ({
    tour,
    colour: TOUR_COLOURS[k % TOUR_COLOURS.length],
    atRisk: tour.stops.filter((stop) => ['late', 'unsure'].includes(stopState(stop, plan).sign)),
  }));
  const atRisk = vans.flatMap(({ tour, atRisk: own }) => own.map((stop) => ({ stop, tour })))
    .sort((a, b) => (a.stop.on_time_probability ?? 0) - (b.stop.on_time_probability ?? 0));
  const fromMs = Math.min(...plan.tours.map((tour) => Date.parse(tour.departure)));
  const untilMs = Math.max(fromMs + 60_000, ...plan.tours.map((tour) => Date.parse(endOf(tour))));
  const lines = vans.map((van) => vanLine(van, plan, (instant) => (Date.parse(instant) - fromMs) / (untilMs - fromMs)));
  for (const [k, line] of lines.entries()) {
    line.addEventListener('toggle', () => {
      if (line.open && line.childElementCount === 1) line.append(...timeline(vans[k].tour.stops, { at: vans[k].tour.departure, day }));
      const open = vans.filter((_, other) => lines[other].open);
      highlight(open.length > 0 ? open : vans, plan, open.length > 0);
    });
  }
  element.replaceChildren(h('div', {},
    figures(
      [count(plan.tours.flatMap((tour) => tour.stops).filter((stop) => !stop.break).length), `stops on ${plural(vans.length, 'van')}`],
      [count(atRisk.length), 'at risk'],
      [count(plan.unassigned.length), 'unassigned'],
      [plan.expected_late_stops.toFixed(1), 'expected late'],
      [duration(plan.expected_driving_s), 'of driving']),
    ...plan.notes.map((text) => note(sentence(text))),
    action,
    ...section('unassigned', 'Unassigned', plan.unassigned.map(({ stop, reason, detail }) => ({
      title: stop, detail: sentence(detail), sign: /** @type {const} */ ('passed'), value: reason.replaceAll('_', ' '),
    }))),
    vans.length > 0 && h('div', { id: 'vans' }, h('h3', {}, `Vans on ${date(day)}`), h('div', { class: 'van-axis' }, axis(fromMs, untilMs, day)), ...lines,
      note('Each sign is a stop at its expected arrival. Open a van for its stops and its route.'),
      plan.unused_vehicles.length > 0 && note(`Not needed: ${plan.unused_vehicles.join(', ')}.`)),
    ...section('at-risk', 'Stops at risk', atRisk.map(({ stop, tour }) => {
      const { sign, value, text } = stopState(stop, { at: plan.at, day });
      return { title: `${stop.stop} · ${tour.vehicle}`, detail: `${windowOf(stop, day)} · ${text}`, sign, value };
    }))));
  highlight(vans, plan, false);
}

/**
 * @param {string} id
 * @param {string} title
 * @param {Row[]} items
 * @returns {HTMLElement[]} nothing if there are no items
 */
const section = (id, title, items) => (items.length > 0 ? [h('div', { id }, h('h3', {}, title), rows(items, ''))] : []);

/**
 * @param {PlannedTour} tour
 * @returns {string}
 */
const endOf = (tour) => tour.finish?.p50 ?? tour.stops.findLast((stop) => stop.arrival)?.arrival?.p50 ?? tour.departure;

/**
 * @param {Van} van
 * @param {Plan} plan
 * @param {(instant: string) => number} place a moment's share of the way along the axis
 * @returns {HTMLDetailsElement}
 */
function vanLine({ tour, colour, atRisk }, plan, place) {
  const shift = h('span', { class: 'shift' });
  Object.assign(shift.style, { left: `${100 * place(tour.departure)}%`, right: `${100 - 100 * place(endOf(tour))}%`, background: colour });
  const signs = tour.stops.flatMap((stop) => {
    if (!stop.arrival) return [];
    const sign = mark(stopState(stop, plan).sign);
    sign.style.left = `${100 * place(stop.arrival.p50)}%`;
    sign.title = `${stop.stop}: ${minute(stop.arrival.p50)}, ${windowOf(stop)}, ${percent(stop.on_time_probability)}`;
    return sign;
  });
  const load = tour.load.some(Boolean) && `load ${tour.load.join(';')}${tour.capacity ? ` of ${tour.capacity.join(';')}` : ''}`;
  const overtime = ['late', 'unsure'].includes(riskOf(tour.on_time_probability)) && `${percent(tour.on_time_probability)} to end within its shift`;
  const facts = [span(tour.departure, endOf(tour), dayOf(plan.at)), plural(tour.stops.filter((stop) => !stop.break).length, 'stop'), load, overtime];
  return h('details', { class: 'van' }, h('summary', {},
    h('span', {}, h('b', {}, tour.vehicle), atRisk.length > 0 && h('b', { class: 'error' }, ` ${atRisk.length} at risk`), h('small', {}, facts.filter(Boolean).join(' · '))),
    h('span', { class: 'lane', 'aria-hidden': 'true' }, shift, ...signs)));
}

/**
 * @param {Van[]} vans
 * @param {Plan} plan
 * @param {boolean} close whether to name every stop, and not only those at risk
 */
function highlight(vans, plan, close) {
  const unassigned = plan.unassigned.map(({ stop, place = '' }) => ({ ...pin(place, stop), sign: /** @type {const} */ ('passed') }));
  const stops = vans.flatMap(({ tour, atRisk }) => tour.stops.map((stop, k) => ({
    ...pin(stop, close ? `${k + 1}. ${stop.stop}` : atRisk.includes(stop) ? stop.stop : ''),
    sign: stopState(stop, plan).sign,
  })));
  const ends = new Map(vans.flatMap(({ tour: { event } }) => [event.origin, event.destination ?? event.origin]).map((place) => [JSON.stringify(place), place]));
  update({
    highlight: {
      lines: vans.flatMap(({ tour, colour }) => {
        const made = tour.stops.filter((stop) => !stop.break);
        const points = [tour.event.origin, ...made, tour.event.destination ?? ''].map((place) => pin(place, '').at);
        return [...made.map((stop) => stop.route ?? []), ...(tour.finish_route ? [tour.finish_route] : [])]
          .map((edges, k) => ({ kind: 'tour', colour, edges, from: points[k], to: points[k + 1] }));
      }),
      pins: [...(close ? [] : unassigned), ...stops, ...[...ends.values()].map((place) => pin(place, close || ends.size <= MOST_DEPOTS ? 'Depot' : ''))],
      reveal: true,
      vehicles: 'none',
    },
  });
}
