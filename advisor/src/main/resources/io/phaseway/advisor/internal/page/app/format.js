/** @file Figures and times in words. Times of day are in the fleet's zone, not the browser's. */

let timeZone = 'UTC';
let shiftMs = 0;

/** @param {string} zone a region such as Europe/Rome, an offset such as +02:00, or Z */
export function useZone(zone) {
  const offset = /^[-+]\d\d:\d\d|^Z$/.exec(zone);
  timeZone = offset ? 'UTC' : zone;
  shiftMs = offset ? -Date.parse(`1970-01-01T00:00${offset[0]}`) : 0;
}

/**
 * @param {number} ms
 * @returns {string}
 */
export const clock = (ms) => new Date(ms + shiftMs).toLocaleTimeString('en-GB', { timeZone });

/**
 * @param {number} ms
 * @returns {string}
 */
export const weekday = (ms) => new Date(ms + shiftMs).toLocaleDateString('en-GB', { timeZone, weekday: 'short' });

/**
 * Never rounds a chance to certainty.
 * @param {number | undefined} share
 * @returns {string}
 */
export function percent(share) {
  if (share === undefined) return '–';
  if (share > 0 && share < 0.005) return '<1%';
  return share < 1 && share >= 0.995 ? '>99%' : `${Math.round(100 * share)}%`;
}

/**
 * @param {number | undefined} seconds
 * @returns {string}
 */
export function duration(seconds) {
  if (seconds === undefined) return '–';
  const whole = Math.round(seconds);
  if (seconds < 10) return `${Number(seconds.toFixed(1))} s`;
  if (whole < 100) return `${whole} s`;
  if (whole < 600) return `${Math.floor(whole / 60)} min${whole % 60 ? ` ${whole % 60} s` : ''}`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * @param {number} number
 * @returns {string}
 */
export const count = (number) => Math.round(number).toLocaleString('en');

/**
 * @param {number} number
 * @param {string} noun
 * @returns {string}
 */
export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;

/**
 * @param {string} text
 * @returns {string}
 */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * For searching without regard to case or accents.
 * @param {string} text
 * @returns {string}
 */
export const folded = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().trim();
