// Why a pair has its probability.

/** @import { Answer, Explanation, Reason } from '../../api/types.js' */
import { networkPath } from '../../api/client.js';
import { queryString } from '../../api/http.js';
import { h, styled } from '../../ui/dom.js';
import { chance, compact, fixed, sentence, significant } from '../../ui/format.js';
import { card, facts, key } from '../../ui/parts.js';

/** Divides the closed form's probability between memory and geometry. @param {Answer} answer */
export function shares({ terms: { memory, geometry }, history, adaptive, probability_either }) {
  const either = probability_either === undefined ? '' : ' for either direction';
  /** @param {'memory' | 'geometry'} tone @param {number} part */
  const segment = (tone, part) => part > 1e-3 * (memory + geometry) && styled(h('span', { class: tone }), { 'flex-grow': String(1000 * part / (memory + geometry)) });
  /** @param {'memory' | 'geometry'} tone @param {string} title @param {number} part @param {string} about */
  const entry = (tone, title, part, about) =>
    h('div', {}, key(tone, [title, ' ', h('strong', {}, chance(part))], 'block'), h('p', { class: 'caption' }, about));
  return h('div', { class: 'shares' },
    h('h3', {}, adaptive ? `Where the closed form’s ${chance(memory + geometry)}${either} comes from` : `Where ${either ? 'the chance' : 'it'}${either} comes from`),
    h('div', { class: 'split' }, segment('memory', memory), segment('geometry', geometry)),
    h('div', { class: 'parts' },
      entry('memory', 'Memory', memory, history === 'never_linked' && memory === 0 ? 'They have no link to remember.' : 'Their earlier links, the recent ones most.'),
      entry('geometry', 'Geometry', geometry, 'How close they lie on the map.')));
}

/** @param {number} probability the adaptive model's @param {Explanation} explanation */
export function reasonsCard(probability, { closed_form_probability, reasons }) {
  const strongest = Math.max(1, ...reasons.map((reason) => Math.abs(reason.log_odds)));

  /** @param {Reason} reason */
  function row({ text, log_odds }) {
    const towards = log_odds > 0;
    const factor = Math.exp(Math.abs(log_odds));
    return h('li', {},
      h('span', {}, sentence(text)),
      h('span', { class: `tug ${towards ? 'new' : 'ending'}` }, styled(h('span'), { width: `${50 * Math.abs(log_odds) / strongest}%` })),
      h('span', { class: 'number' }, `odds ${towards ? '×' : '÷'} ${factor < 10 ? fixed(factor, 2) : compact(factor)}`));
  }

  const element = reasons.length
    ? card('What the adaptive model saw', `It moved the closed form’s ${chance(closed_form_probability)} to ${chance(probability)}, mostly for these reasons.`, h('ul', { class: 'reasons' }, reasons.map(row)))
    : card('What the adaptive model saw', `Nothing that would move the closed form’s ${chance(closed_form_probability)} by much. It starts as the closed form, and departs from it as its record allows.`);
  element.classList.add('wide');
  return element;
}

/** @param {string} network @param {Answer} answer */
export function termsCard(network, { source, target, terms }) {
  const address = new URL(networkPath(network, '/probability') + queryString({ source, target }), location.href).href;
  return card('Terms', 'The closed form’s inputs, as the API gives them.',
    facts([
      ['Memory Φ', significant(terms.phi)],
      ['Effective distance', fixed(terms.effective_distance, 2)],
      ['p_geom', significant(terms.p_geom)],
      ['p_pred', significant(terms.p_pred)],
      ...(terms.c === null ? [] : [/** @type {[string, string]} */ (['C', significant(terms.c)])]),
    ]),
    h('pre', {}, `curl '${address}'`));
}
