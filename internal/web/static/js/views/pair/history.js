// A pair's past as a strip, one cell a step, and the weights of its links.

/** @import { Run, PairHistory } from '../../api/types.js' */
import { linearAxis, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { h, svg } from '../../ui/dom.js';
import { amount, count, counted } from '../../ui/format.js';
import { card, key } from '../../ui/parts.js';

/** With more steps than this, gaps between cells would hide the cells. */
const mostSeparateCells = 120;

/** @param {Run[]} runs */
const length = (runs) => runs.reduce((sum, { first, last }) => sum + last - first + 1, 0);

/** @param {PairHistory} past @param {boolean} directed */
export function historyCard(past, directed) {
  const { step, linked, reverse = [], together } = past;
  /** @param {string} tone @param {string} title @param {Run[]} runs */
  const cells = (tone, title, runs) => runs.map(({ first, last }) =>
    svg('rect', { class: tone, x: first - 1, width: last - first + 1, height: 1 }, svg('title', {}, `${title} at ${first < last ? `steps ${first} to ${last}` : `step ${first}`}`)));
  const gaps = () => Array.from({ length: step <= mostSeparateCells ? step - 1 : 0 }, (_, i) => svg('line', { x1: i + 1, x2: i + 1, y2: 1 }));
  /** @param {string} name @param {Run[]} links */
  const strip = (name, links) => svg('svg', { class: 'strip', viewBox: `0 0 ${step} 1`, preserveAspectRatio: 'none', role: 'img', 'aria-label': `${name}, step by step` },
    cells('absent', 'Not both present', [{ first: 1, last: step }]), cells('unlinked', 'Both present', together), cells('memory', 'Linked', links), gaps());
  return card('History', summary(past),
    h('div', {},
      strip('The pair’s links', linked),
      directed && [h('p', { class: 'caption' }, 'In the reverse direction'), strip('The links in the reverse direction', reverse)],
      h('div', { class: 'row spread caption' }, h('span', {}, 'Step 1'), step > 1 && h('span', {}, `Step ${step}`))),
    h('div', { class: 'legend' }, key('memory', 'Linked', 'block'), key('unlinked', 'Not linked', 'block'), key('absent', 'Not both present', 'block')));
}

/** @param {NonNullable<PairHistory['weights']>} weights */
export const weightsCard = (weights) => card('Weights', 'What the link has weighed.', chart({
  title: 'The link’s weight at each step',
  x: wholeAxis('Step', weights.map(({ step }) => step)),
  y: linearAxis('Weight', weights.map(({ weight }) => weight), amount),
  series: [{ name: 'Weight', tone: 'memory', shape: 'dots', points: weights.map(({ step, weight }) => ({ x: step, y: weight, tip: `${amount(weight)} at step ${step}` })) }],
  height: 180,
}));

/** @param {PairHistory} past */
function summary({ step, linked, together }) {
  if (!together.length) return 'The two nodes have never been present at the same step.';
  const chances = `${counted(length(together), 'step')} at which both were present`;
  const latest = linked.at(-1);
  if (!latest) return `No link in the ${chances}.`;
  const lately = latest.last === step && latest.first < step ? `without a break since step ${latest.first}` : `most recently at step ${latest.last}`;
  return `Linked at ${count(length(linked))} of the ${chances}, ${lately}.`;
}
