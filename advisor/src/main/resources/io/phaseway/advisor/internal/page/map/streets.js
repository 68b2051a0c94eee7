/** @file Paints the roads, their names and their delays. */
import { DELAYS, FONT, SOFT, delayClass } from '../app/palette.js';
import { state } from '../app/state.js';
import { distance } from './shapes.js';
/** @import { Point } from './shapes.js' */
/** @import { Sheet } from './sheet.js' */

const MAJOR_WIDTH = 1.9;
/** From this width in pixels, roads have an outline and a name. */
const DETAILED = 2.5;
const MOST_NAMES = 60;

/** @param {Sheet} sheet */
export function paintStreets(sheet) {
  const wide = new Set(sheet.shapes.atlas.major);
  const edges = sheet.edgesInView();
  const major = edges.filter((edge) => wide.has(edge));
  const minor = edges.filter((edge) => !wide.has(edge));
  const width = sheet.roadWidth;
  if (width < DETAILED) {
    sheet.stroke(minor, '#b3bfcb', Math.min(1, width));
    sheet.stroke(major, '#8f9dab', Math.max(1, width));
    return;
  }
  sheet.stroke(minor, '#d0d8e0', width + 1.5);
  sheet.stroke(major, '#bcc7d2', MAJOR_WIDTH * width + 2);
  sheet.stroke(minor, '#fff', width);
  sheet.stroke(major, '#fff', MAJOR_WIDTH * width);
  if (!sheet.shapes.atlas.tiles) paintNames(sheet, [...major, ...minor]);
}

/** @param {Sheet} sheet */
export function paintDelays(sheet) {
  const { delays } = state;
  if (!delays) return;
  /** @type {number[][]} */
  const classes = DELAYS.map(() => []);
  for (const edge of sheet.edgesInView()) classes[delayClass(delays[edge])]?.push(edge);
  DELAYS.forEach(({ colour, width }, k) => {
    const pixels = width * Math.max(1.4, 0.8 * sheet.roadWidth);
    sheet.stroke(classes[k], colour, pixels, pixels / 2);
  });
}

/**
 * Names each road once, beside an edge that is long enough and clear of other names.
 * @param {Sheet} sheet
 * @param {number[]} edges the most important first
 */
function paintNames(sheet, edges) {
  const { pen, shapes } = sheet;
  const inView = sheet.map.getPixelBounds();
  /** @type {Map<string, Point>} */
  const placed = new Map();
  Object.assign(pen, { font: `11px ${FONT}`, fillStyle: SOFT, textAlign: 'center', textBaseline: 'bottom' });
  for (const edge of edges) {
    const name = shapes.atlas.names[edge];
    if (placed.size === MOST_NAMES) return;
    if (!name || placed.has(name) || shapes.length(edge) * sheet.scale < 5.5 * name.length) continue;
    const middle = shapes.along(edge, 0.5);
    const at = sheet.pixel(middle);
    const visible = inView.contains(L.point(middle).multiplyBy(sheet.scale));
    if (visible && [...placed.values()].every((other) => distance(at, other) > 90)) {
      placed.set(name, at);
      pen.save();
      pen.translate(at.x, at.y);
      pen.rotate(Math.cos(middle.angle) < 0 ? middle.angle + Math.PI : middle.angle);
      pen.fillText(name, 0, -sheet.roadWidth - 2);
      pen.restore();
    }
  }
}
