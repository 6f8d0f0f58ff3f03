// A box that finds a network's nodes as one types: an ARIA combobox.

/** @import { NodeInfo } from '../api/types.js' */
import { networkAPI } from '../api/client.js';
import { explain, latest, pause } from './async.js';
import { fill, h, uniqueID } from './dom.js';
import { nodeName } from './parts.js';

const shownMatches = 8;
const typingPause = 100;

/**
 * @param {object} options
 * @param {string} options.network
 * @param {string} options.title
 * @param {string} options.value
 * @param {AbortSignal} options.signal
 * @param {(id: string) => void} options.onPick called with '' when the box is emptied
 */
export function nodeSearch({ network, title, value, signal, onPick }) {
  const list = h('ul', { id: uniqueID(), role: 'listbox', 'aria-label': 'Matching nodes' });
  const message = h('p', { role: 'status' });
  const popup = h('div', { class: 'popup', hidden: true }, list, message);
  const input = h('input', {
    type: 'search', role: 'combobox', value, placeholder: title, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false',
    'aria-label': title, 'aria-controls': list.id, 'aria-expanded': 'false', 'aria-autocomplete': 'list',
  });
  const nextSignal = latest(signal);
  /** @type {NodeInfo[]} */
  let matches = [];
  let active = 0;
  let searching = Promise.resolve();

  /** @param {NodeInfo[]} found @param {string} [text] */
  function offer(found, text = '') {
    matches = found;
    fill(list, found.map(option));
    fill(message, text);
    popup.hidden = !found.length && !text;
    input.ariaExpanded = String(found.length > 0);
    activate(0);
  }

  /** @param {NodeInfo} node */
  function option(node) {
    const item = h('li', { id: uniqueID(), role: 'option' }, nodeName(node.id), !node.present && h('span', { class: 'caption' }, `last seen at step ${node.last_step}`));
    item.addEventListener('click', () => pick(node.id));
    return item;
  }

  /** @param {number} index wraps around */
  function activate(index) {
    active = (index + matches.length) % matches.length;
    [...list.children].forEach((item, i) => { item.ariaSelected = String(i === active); });
    if (matches.length) input.setAttribute('aria-activedescendant', list.children[active].id);
    else input.removeAttribute('aria-activedescendant');
  }

  function close() {
    nextSignal();
    offer([]);
  }

  /** @param {string} id */
  function pick(id) {
    input.value = id;
    close();
    onPick(id);
  }

  async function search() {
    const current = nextSignal();
    try {
      await pause(typingPause, current);
      const { nodes } = await networkAPI(network, current).nodes(input.value, shownMatches);
      offer(nodes, nodes.length ? '' : 'No node matches.');
    } catch (error) {
      if (!current.aborted) offer([], explain(error));
    }
  }

  input.addEventListener('input', () => {
    if (input.value) searching = search();
    else pick('');
  });
  input.addEventListener('keydown', async (event) => {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      if (popup.hidden) searching = search();
      else activate(active + (event.key === 'ArrowDown' ? 1 : -1));
    } else if (event.key === 'Escape' && !popup.hidden) {
      event.preventDefault();
      close();
    } else if (event.key === 'Enter') {
      await searching; // a fast typist gets the match for all that was typed
      if (matches.length) pick(matches[active].id);
    }
  });
  input.addEventListener('blur', close);
  popup.addEventListener('mousedown', (event) => event.preventDefault()); // keeps the focus in the box

  return { element: h('div', { class: 'search' }, input, popup), input };
}
