// A pair's past as a strip, one cell a step, and the weights of its links.

/** @import { Run, PairHistory } from '../../api/types.js' */
/** @import { Calendar } from '../../ui/calendar.js' */
/** @import { Context } from '../context.js' */
import { linearAxis, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { h, svg } from '../../ui/dom.js';
import { amount, capitalised, count } from '../../ui/format.js';
import { card, key } from '../../ui/parts.js';

/** With more steps than this, gaps between cells would hide the cells. */
const mostSeparateCells = 120;

/** @param {Run[]} runs */
const length = (runs) => runs.reduce((sum, { first, last }) => sum + last - first + 1, 0);

/** @param {Context} context @param {PairHistory} past */
export function historyCard({ calendar, network }, past) {
  const { step, linked, reverse = [], together } = past;
  /** @param {string} tone @param {string} title @param {Run[]} runs */
  const cells = (tone, title, runs) => runs.map(({ first, last }) =>
    svg('rect', { class: tone, x: first - 1, width: last - first + 1, height: 1 }, svg('title', {}, `${title} ${first < last ? `from ${calendar.the(first)} to ${calendar.the(last)}` : calendar.at(first)}`)));
  const gaps = () => Array.from({ length: step <= mostSeparateCells ? step - 1 : 0 }, (_, i) => svg('line', { x1: i + 1, x2: i + 1, y2: 1 }));
  /** @param {string} name @param {Run[]} links */
  const strip = (name, links) => svg('svg', { class: 'strip', viewBox: `0 0 ${step} 1`, preserveAspectRatio: 'none', role: 'img', 'aria-label': `${name}, step by step` },
    cells('absent', 'Not both present', [{ first: 1, last: step }]), cells('unlinked', 'Both present', together), cells('memory', 'Linked', links), gaps());
  return card('History', summary(calendar, past),
    h('div', {},
      strip('The pair’s links', linked),
      network.settings.directed && [h('p', { class: 'caption' }, 'In the reverse direction'), strip('The links in the reverse direction', reverse)],
      h('div', { class: 'row spread caption' }, h('span', {}, calendar.title(1)), step > 1 && h('span', {}, calendar.title(step)))),
    h('div', { class: 'legend' }, key('memory', 'Linked', 'block'), key('unlinked', 'Not linked', 'block'), key('absent', 'Not both present', 'block')));
}

/** @param {Context} context @param {NonNullable<PairHistory['weights']>} weights */
export const weightsCard = ({ calendar }, weights) => card('Weights', 'What the link has weighed.', chart({
  title: 'The link’s weight at each step',
  x: wholeAxis(capitalised(calendar.unit), weights.map(({ step }) => step), calendar.tick),
  y: linearAxis('Weight', weights.map(({ weight }) => weight), amount),
  series: [{ name: 'Weight', tone: 'memory', shape: 'dots', points: weights.map(({ step, weight }) => ({ x: step, y: weight, tip: `${amount(weight)} ${calendar.at(step)}` })) }],
  height: 180,
}));

/** @param {Calendar} calendar @param {PairHistory} past */
function summary(calendar, { step, linked, together }) {
  if (!together.length) return 'The two nodes have never been present at the same time.';
  const chances = `${calendar.span(length(together))} in which both were present`;
  const latest = linked.at(-1);
  if (!latest) return `They had no link in the ${chances}.`;
  const lately = latest.last === step && latest.first < step ? `without a break since ${calendar.the(latest.first)}` : `most recently ${calendar.at(latest.last)}`;
  return `They were linked in ${count(length(linked))} of the ${chances}, ${lately}.`;
}
