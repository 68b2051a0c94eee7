/** @file One trip: its advice, its arrival, and how its chance has gone. */
import { Failure, get, poll } from '../app/api.js';
import { h, render } from '../app/dom.js';
import { clock, duration, percent, plural, sentence } from '../app/format.js';
import { link } from '../app/links.js';
import { AMBER, BLUE, INK } from '../app/palette.js';
import { tripKey, update } from '../app/state.js';
import { showArrival } from './arrival.js';
import { choice } from './choice.js';
import { empty, figures, mark, note } from './parts.js';
import { CHANCE_AXIS, Plot, TIME_STEPS } from './plot.js';
import { pin } from './stops.js';
import { timeline } from './timeline.js';
/** @import { Visit } from '../app/main.js' */
/** @import { Network } from '../app/network.js' */
/** @import { Advice, Moment, TripView } from '../app/types.js' */

/** @param {Visit} visit */
export function tripView({ root, network, query, signal }) {
  const head = h('div', {}, empty('Loading the trip…'));
  const stops = h('div', { id: 'timeline' });
  const junction = h('div');
  /** @type {string[] | undefined} the edges of a tour's later legs, once it is known to be a tour */
  let later;
  const arrival = new Plot(signal);
  const history = new Plot(signal);
  let reveal = true;
  root.append(h('a', { class: 'back', href: '#fleet' }, '← All trips'), head, stops, arrival.element, junction, history.element);

  /** @param {TripView} view */
  function show({ advice, past, fixes }) {
    if (signal.aborted) return;
    const route = advice.route ?? [];
    const enRoute = advice.status === 'en_route';
    render(head, ...heading(advice, network));
    render(stops, ...timeline(advice));
    if (advice.stops && !later) {
      later = [];
      poll(3000, () => get('page/legs', Object.fromEntries(query)).then(showLater, showMissing), signal);
    }
    render(junction, ...(enRoute ? choice(advice, network) : []));
    showArrival(arrival, advice);
    showHistory(history, past?.points ?? [], Boolean(advice.deadline));
    const last = route.at(-1);
    const goal = last ? network.atlas.to[network.number(last)] : advice.at_node;
    const present = advice.after_edge ? [advice.after_edge] : [];
    const start = advice.origin_point?.edge === advice.after_edge ? advice.origin_point : undefined;
    update({
      highlight: {
        lines: [
          { kind: 'driven', edges: past?.driven ?? [] },
          { kind: 'later', edges: enRoute ? later ?? [] : [] },
          { kind: 'other', edges: (advice.options ?? []).slice(1).map((option) => option.edge) },
          { kind: 'route', edges: enRoute ? [...present, ...route] : [], from: start, to: advice.destination_point },
        ],
        pins: [
          ...(advice.stops ?? []).flatMap((stop, k) => (['served', 'skipped'].includes(stop.status) ? [] : pin(stop, `${k + 1} ${stop.stop}`))).reverse(),
          ...(goal && !advice.next_stop && (enRoute || advice.status === 'arrived') ? [{ node: goal, at: advice.destination_point, label: 'Destination' }] : []),
        ],
        fixes,
        trip: tripKey(advice),
        reveal,
      },
    });
    reveal = false;
  }

  /** @param {string[]} edges */
  function showLater(edges) {
    reveal ||= later?.length === 0 && edges.length > 0;
    later = edges;
  }

  /** @param {unknown} error */
  function showMissing(error) {
    if (!(error instanceof Failure && [400, 404].includes(error.status))) throw error;
    render(head, empty(`${sentence(error.message)}.`));
  }

  poll(1000, () => get('page/trip', Object.fromEntries(query)).then(show, showMissing), signal);
}

/**
 * @param {Advice} advice
 * @param {Network} network
 * @returns {HTMLElement[]}
 */
function heading(advice, network) {
  const title = h('h2', {}, mark(advice.on_time_probability), advice.vehicle, ' ', h('small', {}, `${advice.kind ? `${advice.kind}, ` : ''}trip ${advice.trip}`));
  if (advice.status !== 'en_route') {
    const newest = h('a', { href: link('fleet', { vehicle: advice.vehicle }) }, 'Follow this vehicle’s newest trip');
    return [title, h('p', { class: 'callout' }, outcome(advice)), h('p', {}, newest)];
  }
  return [
    title,
    note(`${advice.next_stop ? `To stop ${advice.next_stop}: ` : ''}${network.summary(advice.route ?? [])}`),
    figures(
      [percent(advice.on_time_probability), 'chance on time'],
      [duration(advice.expected_remaining_s), 'expected to go'],
      [advice.deadline ? clock(Date.parse(advice.deadline)) : 'None', 'deadline'],
    ),
  ];
}

/**
 * @param {Advice} advice
 * @returns {string}
 */
function outcome({ status, at, deadline, reason }) {
  const time = clock(Date.parse(at));
  if (status === 'unreachable') return `It cannot reach its destination: ${reason}.`;
  if (status !== 'arrived') return `The trip ended at ${time}${reason ? ` (${reason})` : ''}.`;
  if (!deadline) return `Arrived at ${time}.`;
  const spareS = (Date.parse(deadline) - Date.parse(at)) / 1000;
  return `Arrived at ${time}, ${spareS < 0 ? `${duration(-spareS)} late` : `on time with ${duration(spareS)} to spare`}.`;
}

/**
 * @param {Plot} plot
 * @param {Moment[]} moments
 * @param {boolean} timed whether the trip has a deadline; if not, the time to go is shown
 */
function showHistory(plot, moments, timed) {
  const points = moments
    .map((moment) => ({ x: moment.at_ms / 1000, y: (timed ? moment.probability : moment.remaining_s) ?? NaN, rerouted: moment.rerouted }))
    .filter((point) => !Number.isNaN(point.y))
    .sort((a, b) => a.x - b.x);
  if (points.length < 2) return plot.hide();
  const changes = points.filter((point) => point.rerouted);
  const words = timed ? percent : duration;
  plot.show({
    title: timed ? 'Its chance over the trip so far' : 'Its time to go over the trip so far',
    caption: `From ${words(points[0].y)} to ${words(points.at(-1)?.y)}, with ${changes.length ? plural(changes.length, 'change') : 'no change'} of route.`,
    series: [
      { label: changes.length ? 'New route advised' : '', data: changes, showLine: false, pointStyle: 'rectRot', pointRadius: 5, borderWidth: 1, borderColor: INK, backgroundColor: AMBER, clip: false },
      { data: points, borderColor: BLUE, backgroundColor: `${BLUE}18`, fill: true, clip: false },
    ],
    x: { label: (s) => clock(1000 * s), steps: TIME_STEPS },
    y: timed ? CHANCE_AXIS : { label: duration, steps: TIME_STEPS },
  });
}
