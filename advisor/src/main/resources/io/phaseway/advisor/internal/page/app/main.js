/** @file Starts the page, and shows the view that the address names. */
import { showMap } from '../map/map.js';
import { showDemo } from '../views/demo.js';
import { edgeView } from '../views/edge.js';
import { fleetView } from '../views/fleet.js';
import { plannerView } from '../views/planner.js';
import { roadsView } from '../views/roads.js';
import { stopsView } from '../views/stops.js';
import { tripView } from '../views/trip.js';
import { trustView } from '../views/trust.js';
import { find } from './dom.js';
import { awaitAtlas, startFeed } from './feed.js';
import { useZone } from './format.js';
import { here } from './links.js';
import { Network } from './network.js';
import { update } from './state.js';

/**
 * What a view is given. Its signal aborts when the user leaves it.
 * @typedef {{root: HTMLElement, network: Network, query: URLSearchParams, signal: AbortSignal}} Visit
 */

const network = new Network(await awaitAtlas());
let visit = new AbortController();

function showView() {
  visit.abort();
  visit = new AbortController();
  const { view, query } = here();
  const views = new Map([
    ['#fleet', query.has('vehicle') ? tripView : fleetView],
    ['#stops', stopsView],
    ['#roads', query.has('edge') ? edgeView : roadsView],
    ['#plan', plannerView],
    ['#trust', trustView],
  ]);
  const tab = views.has(`#${view}`) ? `#${view}` : '#fleet';
  for (const anchor of find('nav').querySelectorAll('a')) {
    anchor.ariaCurrent = anchor.hash === tab ? 'page' : null;
  }
  const root = find('#view');
  root.replaceChildren();
  update({ highlight: { lines: [] }, pickPlace: undefined });
  views.get(tab)?.({ root, network, query, signal: visit.signal });
}

useZone(network.atlas.timezone);
find('main').classList.toggle('mapless', !network.drawable);
if (network.drawable) showMap(network);
showDemo(network);
showView();
startFeed(network.atlas);
addEventListener('hashchange', () => {
  showView();
  const root = find('#view');
  if (!find('nav').contains(document.activeElement)) root.focus({ preventScroll: true });
  find('#side').scrollTop = 0;
  // On a phone the view lies below the map, and may be out of sight.
  const { top } = root.getBoundingClientRect();
  if (top < 0 || top > 0.8 * innerHeight) find('#side').scrollIntoView();
});
