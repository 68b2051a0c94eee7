/** @file The roads that are closed or slow, the sites, and a search for any road. */
import { h, render } from '../app/dom.js';
import { clock, folded, percent } from '../app/format.js';
import { edgeLink } from '../app/links.js';
import { delayClass } from '../app/palette.js';
import { state, watch } from '../app/state.js';
import { empty, inUse, rows, searchBox } from './parts.js';
/** @import { Visit } from '../app/main.js' */
/** @import { Network } from '../app/network.js' */
/** @import { Row } from './parts.js' */

const MOST_ROWS = 30;
const LONGEST_BAR = 4;

/** @param {Visit} visit */
export function roadsView({ root, network, signal }) {
  const { edges, names } = network.atlas;
  const lists = h('div');
  const search = searchBox('Search by road name or edge id', show);
  /** @type {string[] | undefined} */
  let texts;
  root.append(search, lists);
  watch(['delays', 'conditions'], () => inUse(lists) || show(), signal);

  /**
   * @param {number[]} numbers
   * @returns {Row[]}
   */
  function slowestFirst(numbers) {
    /** @param {number} edge */
    const delay = (edge) => state.delays?.[edge] ?? 1;
    return numbers.sort((a, b) => delay(b) - delay(a)).slice(0, MOST_ROWS).map((edge) => ({
      ...edgeRow(network, edges[edge]),
      share: (delay(edge) - 1) / (LONGEST_BAR - 1),
      value: `${delay(edge).toFixed(1)}×`,
    }));
  }

  function show() {
    const { delays } = state;
    const wanted = folded(search.value);
    if (wanted) {
      const all = (texts ??= edges.map((id, edge) => folded(`${id}\n${names[edge]}`)));
      // A network too large to list is still asked about by id.
      const found = edges.length === 0 ? [{ ...edgeRow(network, search.value.trim()), value: '' }]
        : slowestFirst([...edges.keys()].filter((edge) => all[edge].includes(wanted)));
      return render(lists, rows(found, 'No road matches.'));
    }
    render(
      lists,
      h('h3', {}, 'Closures and sites'),
      rows(conditionRows(network), 'No road is closed, and there are no sites.'),
      h('h3', {}, 'Slowest against their usual time'),
      delays
        ? rows(slowestFirst([...edges.keys()].filter((edge) => delayClass(delays[edge]) >= 0)), 'No road is known to be slower than usual.')
        : empty('Loading delays…'),
    );
  }
}

/**
 * @param {Network} network
 * @param {string} id
 * @returns {Omit<Row, 'value'>}
 */
const edgeRow = (network, id) => ({ title: network.name(id), detail: network.ends(id), href: edgeLink(id) });

/**
 * @param {Network} network
 * @returns {Row[]}
 */
function conditionRows(network) {
  const { closed, doubtful, sites } = state.conditions;
  return [
    ...closed.slice(0, MOST_ROWS).map(({ edge, cause, until }) => ({
      ...edgeRow(network, edge),
      value: `${cause === 'blocked' ? 'Reported blocked' : 'Closed'}${until ? ` until ${clock(Date.parse(until))}` : ''}`,
    })),
    ...doubtful.slice(0, MOST_ROWS).map((each) => ({
      ...edgeRow(network, each.edge),
      value: `${percent(each.probability_closed)} likely closed`,
    })),
    ...sites.slice(0, MOST_ROWS).map((site) => ({
      title: `Site at ${site.node}`,
      detail: `${network.summary(site.edges.map((each) => each.edge))} · ${site.state ?? 'state unknown'}`,
      href: site.edges[0] && edgeLink(site.edges[0].edge),
      value: 'Site',
    })),
  ];
}
