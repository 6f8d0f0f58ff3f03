// Form controls.

/** @import { Content } from './dom.js' */
import { actionButton } from './async.js';
import { h, uniqueID } from './dom.js';

/**
 * Radio buttons that look like one switch.
 * @template {string | number} V
 * @param {string} title @param {readonly V[]} values @param {(value: V) => string} nameOf
 * @param {V} chosen @param {(value: V) => void} onChoose
 */
export function segmented(title, values, nameOf, chosen, onChoose) {
  const name = uniqueID();
  return h('div', { class: 'segmented', role: 'radiogroup', 'aria-label': title }, values.map((value) => {
    const radio = h('input', { type: 'radio', name, value, checked: value === chosen });
    radio.addEventListener('change', () => onChoose(value));
    return h('label', {}, radio, nameOf(value));
  }));
}

/**
 * @template {string | number} V
 * @param {string} name @param {readonly V[]} values @param {(value: V) => string} nameOf
 * @param {V} chosen @param {(value: V) => void} onChoose
 */
export function dropdown(name, values, nameOf, chosen, onChoose) {
  const select = h('select', { name }, values.map((value) => h('option', { value, selected: value === chosen }, nameOf(value))));
  select.addEventListener('change', () => onChoose(values[select.selectedIndex]));
  return select;
}

/** A control with its title, and any unit, on one line. @param {string} title @param {HTMLElement} control @param {string} [unit] */
export const inline = (title, control, unit) => h('label', { class: 'inline' }, h('span', {}, title), control, unit && h('span', {}, unit));

/** @param {string} title @param {HTMLElement} control @param {Content} [hint] */
export const field = (title, control, hint) =>
  h('label', { class: 'field' }, h('span', { class: 'title' }, title), control, hint && h('span', { class: 'caption' }, hint));

/** @param {string} title @param {HTMLInputElement} box a checkbox or radio button @param {string} hint */
export const choice = (title, box, hint) =>
  h('label', { class: 'choice' }, box, h('span', {}, h('span', { class: 'title' }, title), h('span', { class: 'caption' }, hint)));

/**
 * Saves what a request returns. A plain link could not carry the token.
 * @param {string} download the file's name @param {() => Promise<Blob>} fetchFile
 */
export const csvButton = (download, fetchFile) => actionButton('Download CSV', async () => {
  const href = URL.createObjectURL(await fetchFile());
  h('a', { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
});

/** It is left out where the browser gives the page no clipboard. @param {string} label @param {string} text */
export function copyButton(label, text) {
  const done = h('span', { class: 'caption', role: 'status' });
  return navigator.clipboard && h('span', { class: 'row' }, actionButton(label, async () => {
    await navigator.clipboard.writeText(text);
    done.textContent = 'Copied';
  }), done);
}
