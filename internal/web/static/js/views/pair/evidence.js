// Why a pair has its probability.

/** @import { Answer, Explanation } from '../../api/types.js' */
/** @import { Calendar } from '../../ui/calendar.js' */
/** @import { Context } from '../context.js' */
import { h, styled } from '../../ui/dom.js';
import { chance, compact, fixed } from '../../ui/format.js';
import { key } from '../../ui/parts.js';
import { reasonText } from '../reasons.js';

/** A reason that multiplies or divides the odds by 20 fills its side of the bar, whatever the pair. */
const fullLogOdds = Math.log(20);

/** @param {Context} context @param {Answer} answer */
export function reasonsCard({ address, calendar }, answer) {
  const { source, target, adaptive } = answer;
  return h('section', { class: 'card wide' },
    h('header', { class: 'row spread' }, h('h2', {}, 'Why'), h('a', { href: address('model', { source, target }) }, 'See the formula’s terms')),
    shares(answer),
    adaptive && reasons(calendar, answer, adaptive));
}

/** Divides the closed form's probability between memory and geometry. @param {Answer} answer */
function shares({ terms: { memory, geometry }, history, adaptive, probability, probability_either }) {
  const directed = probability_either !== undefined;
  const total = `${chance(memory + geometry)}${directed ? ' for a link in either direction' : ''}`;
  /** @param {'memory' | 'geometry'} tone @param {number} part */
  const segment = (tone, part) => part > 0 && styled(h('span', { class: tone }), { width: `${100 * part}%` });
  /** @param {'memory' | 'geometry'} tone @param {string} title @param {number} part @param {string} about */
  const entry = (tone, title, part, about) =>
    h('div', {}, key(tone, [title, ' ', h('strong', {}, chance(part))], 'block'), h('p', { class: 'caption' }, about));
  return h('div', { class: 'shares' },
    h('p', {}, adaptive ? `The starting point is the closed form, a fixed formula. It gives ${total}, in two parts.` : `The chance of ${total} has two parts.`),
    h('div', { class: 'split' }, segment('memory', memory), segment('geometry', geometry)),
    h('div', { class: 'parts' },
      entry('memory', 'Their past', memory, history === 'never_linked' && memory === 0 ? 'They have no link to remember.' : 'Their earlier links count, the recent ones most.'),
      entry('geometry', 'Their closeness', geometry, 'Nodes that lie close together on the map tend to link.')),
    directed && h('p', {}, `Given who has linked to whom so far, that leaves ${chance(adaptive?.closed_form_probability ?? probability)} for this direction.`));
}

/** @param {Calendar} calendar @param {Answer} answer @param {Explanation} explanation */
function reasons(calendar, answer, { closed_form_probability, reasons: all }) {
  if (!all.length) return h('p', {}, `The adaptive model has learned nothing yet that would move ${chance(closed_form_probability)} by much.`);
  return h('div', { class: 'shares' },
    h('p', {}, `The adaptive model moved that from ${chance(closed_form_probability)} to ${chance(answer.probability)}, mostly for these reasons.`),
    h('ul', { class: 'reasons' }, all.map((reason) => reasonRow(reasonText(reason, answer, calendar), reason.log_odds))));
}

/** @param {string} text @param {number} logOdds */
function reasonRow(text, logOdds) {
  const towards = logOdds > 0;
  const factor = Math.exp(Math.abs(logOdds));
  return h('li', {},
    h('span', {}, text),
    h('span', { class: `tug ${towards ? 'new' : 'ending'}` }, styled(h('span'), { width: `${50 * Math.min(Math.abs(logOdds) / fullLogOdds, 1)}%` })),
    h('span', { class: 'number' }, `odds ${towards ? '×' : '÷'} ${factor < 10 ? fixed(factor, 2) : compact(factor)}`));
}
