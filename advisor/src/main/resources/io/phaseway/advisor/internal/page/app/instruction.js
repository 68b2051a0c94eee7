/** @file An advice's next manoeuvre as a sentence. */
/** @import { Network } from './network.js' */
/** @import { Instruction } from './types.js' */

const NOW_M = 15;
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'];

/**
 * @param {Instruction} instruction
 * @param {Network} network
 * @returns {string} such as "In 120 m, turn left onto Harbour Road."
 */
export function instructionText(instruction, network) {
  const { distance_m: metres } = instruction;
  const far = metres < 995 ? `${10 * Math.round(metres / 10)} m` : `${(metres / 1000).toFixed(1)} km`;
  return `${metres < NOW_M ? 'Now' : `In ${far},`} ${action(instruction, network.name(instruction.edge))}.`;
}

/**
 * @param {Instruction} instruction
 * @param {string} road
 * @returns {string}
 */
function action({ type, modifier = 'straight', exit }, road) {
  const side = modifier.replace(/^(slight|sharp) /, '');
  const turn = modifier === 'straight' ? 'go straight' : modifier.startsWith('slight') ? `bear ${side}` : `turn ${modifier}`;
  if (modifier === 'uturn') return `turn round, and go back along ${road}`;
  switch (type) {
    case 'depart': return `set off along ${road}`;
    case 'arrive': return 'arrive at the destination';
    case 'new name': return `carry on along ${road}`;
    case 'continue': return `${turn} to stay on ${road}`;
    case 'fork': return `keep ${side} at the fork, onto ${road}`;
    case 'merge': return `merge ${side} onto ${road}`;
    case 'on ramp':
    case 'off ramp': return `take the ${type === 'on ramp' ? 'ramp' : 'exit'} ${side === 'straight' ? 'ahead' : `on the ${side}`}`;
    case 'end of road': return `turn ${side} at the end of the road, onto ${road}`;
    case 'roundabout': return exit ? `take the roundabout’s ${ORDINALS[exit - 1] ?? `${exit}th`} exit, onto ${road}` : 'enter the roundabout';
    case 'exit roundabout': return `leave the roundabout onto ${road}`;
    default: return `${turn} onto ${road}`;
  }
}
