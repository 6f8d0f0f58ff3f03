// Asks for a token when the server wants one.

/** @import { Problem } from '../api/http.js' */
import { token } from '../api/token.js';
import { field } from './controls.js';
import { button, h } from './dom.js';

/** @type {Promise<string> | undefined} */
let asking;

/**
 * Requests that are refused at the same time share one dialog.
 * @param {Problem} refusal
 * @returns {Promise<string>} '' if the user declines
 */
export function promptForToken(refusal) {
  asking ??= ask(reason(refusal)).finally(() => { asking = undefined; });
  return asking;
}

/** @param {Problem} refusal */
function reason(refusal) {
  if (refusal.code === 'write_token_required') return 'Your token may only read. Enter one that may write.';
  return token() ? 'The server did not accept that token.' : 'This server asks for an access token. Its operator can give you one.';
}

/** @param {string} why @returns {Promise<string>} */
function ask(why) {
  const input = h('input', { type: 'password', required: true, autocomplete: 'off', pattern: ' *[!-~]+ *', title: 'Letters, digits and punctuation' });
  const dialog = h('dialog', { 'aria-label': 'Access token' });
  dialog.append(h('form', { method: 'dialog', class: 'stack' },
    h('h2', {}, 'Access token'),
    h('p', {}, why),
    field('Token', input, 'Kept in this tab only, until you close it.'),
    h('div', { class: 'row end' }, button('Cancel', () => dialog.close()), h('button', { class: 'primary', value: 'given' }, 'Continue'))));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'given' ? input.value.trim() : '');
    });
  });
}
