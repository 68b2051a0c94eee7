/** @file Paints routes, closures, sites and pins. */
import { BLUE, FONT, INK, VIOLET } from '../app/palette.js';
import { state } from '../app/state.js';
import { project } from './shapes.js';
import { stamp } from './symbols.js';
/** @import { Network } from '../app/network.js' */
/** @import { Point } from './shapes.js' */
/** @import { Sheet } from './sheet.js' */

/** @typedef {keyof typeof LINES} LineKind */

export const LINES = {
  route: { colour: BLUE, width: 6, dash: [] },
  later: { colour: '#7fb2e8', width: 4, dash: [] },
  driven: { colour: '#7b8a99', width: 4, dash: [] },
  other: { colour: INK, width: 3, dash: [1, 6] },
  detour: { colour: VIOLET, width: 2.6, dash: [] },
};

/**
 * @param {Sheet} sheet
 * @param {Network} network
 */
export function paintLines(sheet, network) {
  const { lines } = state.highlight;
  const detours = lines.length > 0 ? [] : [...new Set(state.detours.flat())];
  for (const { edges, kind, from, to } of [/** @type {typeof lines[0]} */ ({ edges: detours, kind: 'detour' }), ...lines]) {
    const parts = edges.map((id, k) => {
      const [start, end] = [k === 0 ? from : undefined, k === edges.length - 1 ? to : undefined];
      return start || end ? sheet.shapes.part(network.number(id), start, end) : network.number(id);
    });
    const { colour, width, dash } = LINES[kind];
    if (kind === 'route') sheet.stroke(parts, '#fff', width + 3);
    sheet.pen.setLineDash(dash);
    sheet.stroke(parts, colour, width);
    sheet.pen.setLineDash([]);
    if (kind === 'route') paintArrows(sheet, parts.filter((part) => typeof part === 'number'));
  }
  for (const fix of state.highlight.fixes ?? []) paintFix(sheet.pen, sheet.pixel(project(fix)));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Point} at
 */
export function paintFix(pen, { x, y }) {
  Object.assign(pen, { fillStyle: '#fff', strokeStyle: INK, lineWidth: 1.2 });
  pen.beginPath();
  pen.arc(x, y, 2.4, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

/**
 * @param {Sheet} sheet
 * @param {Network} network
 */
export function paintSigns(sheet, network) {
  const { pen, shapes } = sheet;
  const { closed, doubtful, sites } = state.conditions;
  /** @type {['jam' | 'doubtful' | 'closed', {edge: string}[]][]} */
  const signs = [['jam', state.demo?.jams ?? []], ['doubtful', doubtful], ['closed', closed]];
  for (const [name, items] of signs) {
    const edges = items.map((item) => network.number(item.edge)).filter((edge) => shapes.lines[edge]?.length);
    if (name === 'closed') sheet.stroke(edges, INK, Math.max(3, sheet.roadWidth));
    for (const edge of edges) stamp(pen, name, sheet.pixel(shapes.along(edge, 0.5)));
  }
  for (const site of sites) {
    const place = shapes.junctions.get(site.node);
    if (place) stamp(pen, 'site', sheet.pixel(place));
  }
  Object.assign(pen, { font: `bold 12px ${FONT}`, textAlign: 'center', textBaseline: 'middle' });
  for (const { node = '', edge, at, asked, label } of state.highlight.pins ?? []) {
    const number = network.number(edge);
    const place = at ? project(at) : shapes.lines[number]?.length ? shapes.along(number, 0.2) : shapes.junctions.get(node);
    if (!place) continue;
    if (asked) paintTie(sheet, project(asked), place);
    const { x, y } = sheet.pixel(place);
    const half = pen.measureText(label).width / 2 + 8;
    pen.fillStyle = INK;
    pen.fill(new Path2D(`M${x} ${y}l6-10h${half - 6}v-21h${-2 * half}v21h${half - 6}Z`));
    pen.fillStyle = '#fff';
    pen.fillText(label, x, y - 20);
  }
}

/**
 * A dot where the user pointed, and a dotted line to where that was placed on a road.
 * @param {Sheet} sheet
 * @param {Point} asked
 * @param {Point} placed
 */
function paintTie(sheet, asked, placed) {
  const { pen } = sheet;
  pen.setLineDash([2, 3]);
  sheet.stroke([[asked, placed]], INK, 1.5);
  pen.setLineDash([]);
  const { x, y } = sheet.pixel(asked);
  pen.fillStyle = INK;
  pen.beginPath();
  pen.arc(x, y, 3, 0, 2 * Math.PI);
  pen.fill();
}

/**
 * @param {Sheet} sheet
 * @param {number[]} edges
 */
function paintArrows(sheet, edges) {
  const { pen, shapes } = sheet;
  Object.assign(pen, { strokeStyle: '#fff', lineWidth: 1.5 });
  pen.beginPath();
  for (const edge of edges.filter((each) => shapes.lines[each] && shapes.length(each) * sheet.scale > 24)) {
    const middle = shapes.along(edge, 0.5);
    const { x, y } = sheet.pixel(middle);
    for (const wing of [-2.5, 2.5]) {
      pen.moveTo(x, y);
      pen.lineTo(x + 4.5 * Math.cos(middle.angle + wing), y + 4.5 * Math.sin(middle.angle + wing));
    }
  }
  pen.stroke();
}
