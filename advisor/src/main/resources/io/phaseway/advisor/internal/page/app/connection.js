/** @file Says how the link to the service stands, and asks for a token when one is needed. */
import { Failure, keepToken, token } from './api.js';
import { find, setText } from './dom.js';
import { clock, sentence, weekday } from './format.js';
/** @import { Status } from './types.js' */

const input = /** @type {HTMLInputElement} */ (find('#token'));

find('#login').addEventListener('submit', (event) => {
  event.preventDefault();
  keepToken(input.value.trim());
  location.reload();
});

/** @param {Status} status */
export function showConnection(status) {
  const ready = status.state === 'ready';
  const fleetMs = Date.parse(status.fleet_time ?? '');
  show(ready ? 'Live' : sentence(status.state), ready ? '' : `Not ready: ${status.problems.join('; ')}.`);
  find('main').classList.remove('stale');
  setText(find('#clock'), fleetMs ? `Fleet time ${weekday(fleetMs)} ${clock(fleetMs)}` : '');
}

/** @param {unknown} error */
export function showFailure(error) {
  if (!(error instanceof Failure)) throw error;
  if (error.status === 401) {
    askForToken();
  } else {
    show('Disconnected', `${sentence(error.message)}. What you see may be out of date. Trying again…`);
    find('main').classList.add('stale');
  }
}

function askForToken() {
  show('Locked', '');
  if (find('#login').hidden) {
    find('main').hidden = true;
    find('#login').hidden = false;
    setText(find('#refusal'), token() ? 'That token was refused.' : '');
    input.focus();
  }
}

/**
 * @param {string} word
 * @param {string} warning
 */
function show(word, warning) {
  setText(find('#connection'), word);
  find('#connection').classList.toggle('live', word === 'Live');
  setText(find('#banner'), warning);
  find('#banner').hidden = !warning;
}
