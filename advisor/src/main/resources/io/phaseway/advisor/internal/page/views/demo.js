/** @file The demo's score against the control group, and the buttons that make trouble. */
import { Failure, get, poll, post } from '../app/api.js';
import { find, h, render, setText } from '../app/dom.js';
import { count, duration, percent, plural, sentence } from '../app/format.js';
import { edgeLink } from '../app/links.js';
import { state, tripKey, update, watch } from '../app/state.js';
import { note, row } from './parts.js';
/** @import { Network } from '../app/network.js' */
/** @import { Demo, Fleet, Group } from '../app/types.js' */

/** @typedef {'jam' | 'close' | 'reopen'} Action */

const story = h('p', { class: 'callout', id: 'story', hidden: '' });
let telling = new AbortController();
/** @type {Network} */
let network;

/** @param {Network} roads */
export function showDemo(roads) {
  network = roads;
  const score = h('div');
  const reopen = button('Reopen', () => state.demo?.closed.forEach((edge) => act('reopen', edge)));
  find('#demo').append(
    score,
    h('div', { class: 'actions' }, button('Jam the busiest road', () => act('jam'), 'primary'), button('Close it instead', () => act('close')), reopen),
    story,
  );
  watch(['demo'], () => {
    find('#demo').hidden = !state.demo;
    reopen.hidden = !state.demo?.closed.length;
    if (state.demo) render(score, ...scoreboard(state.demo));
  });
}

/**
 * @param {string} edge
 * @param {AbortSignal} signal
 * @returns {HTMLElement} buttons for one edge, hidden unless this is the demo
 */
export function edgeControls(edge, signal) {
  const closed = () => state.demo?.closed.includes(edge);
  const toggle = button('', () => act(closed() ? 'reopen' : 'close', edge));
  const controls = h('div', { class: 'actions' }, button('Jam this road', () => act('jam', edge)), toggle);
  watch(['demo'], () => {
    controls.hidden = !state.demo;
    setText(toggle, closed() ? 'Reopen this road' : 'Close this road');
  }, signal);
  return controls;
}

/**
 * @param {string} label
 * @param {() => void} pressed
 * @param {string} [kind]
 * @returns {HTMLElement}
 */
function button(label, pressed, kind = '') {
  const element = h('button', { class: kind }, label);
  element.addEventListener('click', pressed);
  return element;
}

/**
 * @param {Demo} demo
 * @returns {HTMLElement[]}
 */
function scoreboard({ advised, control, promised, speed }) {
  /**
   * @param {string} title
   * @param {Group} group
   * @param {string} tone
   */
  const bar = (title, { trips, on_time: onTime, mean_s: meanS }, tone) =>
    row({ title, tone, detail: trips > 0 && `${duration(meanS)} a trip`, share: onTime / (trips || 1), value: percent(trips ? onTime / trips : undefined) });
  return [
    h('h2', {}, 'Who arrives on time?'),
    note('Each van has a twin with the same trip, deadline and traffic. The van follows Phaseway; its twin takes the route that is quickest on average.'),
    bar('Phaseway', advised, 'safe'),
    bar('Ordinary navigator', control, 'plain'),
    note(`${advised.trips === 0 ? 'The first trips are still under way.'
      : `${plural(advised.trips, 'pair')} so far; Phaseway had promised ${percent(promised)}.`} Simulated at ${speed}× speed.`),
  ];
}

/**
 * @param {Action} action
 * @param {string} [edge] unless given, the one that most routes use
 */
async function act(action, edge) {
  telling.abort();
  telling = new AbortController();
  const { signal } = telling;
  update({ detours: [] });
  try {
    // Asked first, since vehicles are sent round a closure at once.
    const before = await get('page/fleet', { routes: 'true' });
    const done = await post(`demo/${action}`, { edge });
    story.hidden = action === 'reopen';
    if (action !== 'reopen') follow(action, done.edge, before, signal);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    story.hidden = false;
    render(story, `${sentence(error.message)}.`);
  }
}

/**
 * Counts how many of the vans that were bound for an edge are advised away before they reach it.
 * @param {Action} action
 * @param {string} edge
 * @param {Fleet} before
 * @param {AbortSignal} signal
 */
function follow(action, edge, before, signal) {
  const bound = new Set(before.trips.filter((trip) => trip.route?.includes(edge)).map(tripKey));
  const entered = new Set();
  const away = new Set();
  poll(700, async () => {
    /** @type {Fleet} */
    const fleet = await get('page/fleet', { routes: 'true' });
    if (signal.aborted) return;
    const driving = fleet.trips.filter((trip) => bound.has(tripKey(trip)));
    for (const trip of driving) {
      const key = tripKey(trip);
      if (trip.edge === edge) entered.add(key);
      if (entered.has(key) || trip.route?.includes(edge) || !trip.route) away.delete(key);
      else away.add(key);
    }
    render(story,
      h('a', { href: edgeLink(edge) }, network.name(edge)),
      action === 'jam' ? ' is jammed, and only the traffic’s own reports can tell Phaseway. ' : ' is closed. ',
      h('b', {}, bound.size === 0 ? 'No van was heading there.' : `${count(away.size)} of the ${plural(bound.size, 'van')} heading there turned away.`),
      driving.length > 0 && network.drawable && ' Their routes are drawn on the map.');
    update({ detours: driving.map((trip) => trip.route ?? []) });
    if (driving.length === 0) telling.abort();
  }, signal);
}
