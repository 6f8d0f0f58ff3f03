// A box that finds a network's nodes as one types: an ARIA combobox.
// However the user leaves it, its text is the node last given to onPick, so it never disagrees with the answer beside it.

/** @import { NodeInfo } from '../api/types.js' */
/** @import { networkAPI } from '../api/client.js' */
/** @import { Calendar } from './calendar.js' */
import { explain, latest, pause } from './async.js';
import { fill, h, uniqueID } from './dom.js';
import { nodeName } from './parts.js';

const shownMatches = 8;
const typingPause = 100;

/**
 * @param {object} options
 * @param {{api: (signal: AbortSignal) => ReturnType<typeof networkAPI>, calendar: Calendar, signal: AbortSignal}} options.context
 * @param {string} options.title
 * @param {string} options.value
 * @param {(id: string) => void} options.onPick called with '' when the box is emptied, and with the text itself if no node matches it
 */
export function nodeSearch({ context: { api, calendar, signal }, title, value, onPick }) {
  const list = h('ul', { id: uniqueID(), role: 'listbox', 'aria-label': 'Matching nodes' });
  const message = h('p', { role: 'status' });
  const popup = h('div', { class: 'popup', hidden: true }, list, message);
  const input = h('input', {
    type: 'search', role: 'combobox', value, placeholder: title, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false',
    'aria-label': title, 'aria-controls': list.id, 'aria-expanded': 'false', 'aria-autocomplete': 'list',
  });
  const nextSignal = latest(signal);
  let picked = value;
  /** @type {NodeInfo[]} */
  let matches = [];
  let active = 0;
  /** Resolves to whether the matches are those of the text, which they are not if it has changed since. */
  let searching = Promise.resolve(false);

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
    const item = h('li', { id: uniqueID(), role: 'option' }, nodeName(node.id), !node.present && h('span', { class: 'caption' }, `last seen ${calendar.at(node.last_step)}`));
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

  /** Puts a node in the box without a call of onPick, and gives up any search. @param {string} id */
  function show(id) {
    input.value = picked = id;
    nextSignal();
    offer([]);
  }

  /** @param {string} id */
  function pick(id) {
    show(id);
    onPick(id);
  }

  async function search() {
    const current = nextSignal();
    try {
      await pause(typingPause, current);
      const { nodes } = await api(current).nodes({ q: input.value, limit: shownMatches });
      offer(nodes, nodes.length ? '' : 'No node matches.');
    } catch (error) {
      if (!current.aborted) offer([], explain(error));
    }
    return !current.aborted;
  }

  /** Picks the marked match. A fast typist gets the one for all that was typed. */
  async function accept() {
    if (await searching) pick(matches[active]?.id ?? input.value);
  }

  input.addEventListener('input', () => {
    if (input.value) searching = search();
    else pick('');
  });
  input.addEventListener('keydown', (event) => {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      if (popup.hidden) searching = search();
      else activate(active + (event.key === 'ArrowDown' ? 1 : -1));
    } else if (event.key === 'Escape' && (!popup.hidden || input.value !== picked)) {
      event.preventDefault();
      show(picked);
    } else if (event.key === 'Enter') {
      accept();
    }
  });
  input.addEventListener('blur', () => {
    if (input.value === picked) show(picked);
    else if (document.activeElement !== input) accept(); // not when the window as a whole has lost the focus
  });
  popup.addEventListener('mousedown', (event) => event.preventDefault()); // keeps the focus in the box

  return { element: h('div', { class: 'search' }, input, popup), show };
}
