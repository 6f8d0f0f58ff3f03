// What the lists of likely links share.

/** @import { Answer, Direction, Kind } from '../api/types.js' */
/** @import { Column } from '../ui/parts.js' */
/** @import { Context } from './context.js' */
import { dropdown, inline, segmented } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { amount, count, roughly } from '../ui/format.js';
import { badge, gauge, nodeName, pairName } from '../ui/parts.js';

/** @type {readonly ('' | Direction)[]} */
export const directions = ['', 'outgoing', 'incoming'];
const directionNames = { '': 'Both ways', outgoing: 'Outgoing', incoming: 'Incoming' };

export const horizons = [1, 2, 3, 4, 8, 12, 26, 52];

/** @type {Record<Kind, {title: string, none: string}>} */
export const rankings = {
  new: { title: 'Likeliest new links', none: 'There is no pair that has never linked.' },
  returning: { title: 'Links likeliest to return', none: 'There is no earlier link that could return.' },
  ending: { title: 'Links likeliest to end', none: 'There is no link that could end.' },
  any: { title: 'Likeliest links', none: 'There is no pair that could link.' },
};

/** The chance by which a row was ranked. Only a row of links that may end has probability_ending. @param {Answer} answer */
export const rankedChance = (answer) => answer.probability_ending ?? answer.probability_within;

/** Says what a ranking holds. @param {Context} context @param {Kind} kind */
export function describeRanking(context, kind, horizon = 1) {
  const about = {
    new: 'Pairs that have never been linked, by their chance of a link',
    returning: 'Pairs whose link has lapsed, by their chance of linking again',
    ending: `Present links, by their chance of ${horizon > 1 ? 'not being seen at all' : 'being gone'}`,
    any: 'All pairs, by their chance of a link',
  }[kind];
  return `${about} ${context.when(horizon)}${context.proviso}.`;
}

/** @param {Context} context @param {number} chosen @param {(horizon: number) => void} onChoose */
export const horizonControl = ({ calendar }, chosen, onChoose) =>
  inline('Within', dropdown('horizon', horizons, calendar.span, chosen, onChoose));

/** @param {'' | Direction} chosen @param {(direction: '' | Direction) => void} onChoose */
export const directionControl = (chosen, onChoose) => segmented('Direction', directions, (each) => directionNames[each], chosen, onChoose);

/** The other end of one of a node's pairs, after an arrow where links have a direction. @param {Answer} answer @param {string} node */
export function partnerName({ source, target, probability_either }, node) {
  const incoming = target === node;
  return h('span', { class: 'partner' }, probability_either !== undefined && h('span', { class: 'sign' }, incoming ? '← ' : '→ '), nodeName(incoming ? source : target));
}

/** @param {Context} context @returns {Column<Answer>} */
export const pairColumn = (context) => ({ title: 'Pair', cell: (answer) => h('a', { href: context.pairAddress(answer) }, pairName(answer)) });

/** @param {Context} context @param {string} node @returns {Column<Answer>} */
export const partnerColumn = (context, node) => ({ title: 'Partner', cell: (answer) => h('a', { href: context.pairAddress(answer) }, partnerName(answer, node)) });

/** @param {Context} context @param {Answer} answer */
export const historyName = ({ now }, { history }) => ({ linked: `Linked ${now}`, lapsed: 'Linked before', never_linked: 'Never linked' })[history];

/** @param {Context} context @returns {Column<Answer>} */
export const historyColumn = (context) => ({ title: 'So far', style: 'muted whole optional', cell: (answer) => historyName(context, answer) });

/** The chance, and for an earlier step what came of it. @param {Context} context @param {Kind} kind @returns {Column<Answer>[]} */
export const chanceColumns = ({ basis }, kind) => [
  { title: 'Chance', style: 'number', cell: (answer) => gauge(rankedChance(answer), kind) },
  ...(basis.as_of ? [{ title: 'Outcome', style: 'snug', cell: outcomeBadge }] : []),
];

/** @param {Context} context @returns {Column<Answer>[]} */
export const weightColumns = ({ network }) =>
  (network.settings.weighted ? [{ title: 'Weight if linked', style: 'number optional', cell: ({ weight }) => weight && amount(weight.median) }] : []);

/** Whether what a row was ranked by came true, if that is known. @param {Answer} answer */
function cameTrue({ probability_ending, outcome_within, absent }) {
  if (outcome_within === undefined || (absent && !outcome_within)) return undefined;
  return probability_ending === undefined ? outcome_within : !outcome_within;
}

/** @param {Answer} answer */
function outcomeBadge(answer) {
  const came = cameTrue(answer);
  if (came === undefined) return badge(answer.absent ? 'Node left' : 'Not yet');
  const [yes, no] = answer.probability_ending === undefined ? ['Linked', 'No link'] : ['Ended', 'Lasted'];
  return came ? badge(yes, 'good') : badge(no);
}

/** Sets the rows that came true beside the sum of their chances. @param {Answer[]} answers */
export function tally(answers) {
  const known = answers.filter((answer) => cameTrue(answer) !== undefined);
  const expected = known.reduce((sum, answer) => sum + rankedChance(answer), 0);
  return known.length > 1 && h('p', { class: 'tally' },
    `Of the ${count(known.length)} rows here whose outcome is known, ${count(known.filter(cameTrue).length)} came true. Their chances added up to ${roughly(expected)}.`);
}
