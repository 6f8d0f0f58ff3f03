// A pair's past as a strip, one cell a step.

/** @import { Run, PairHistory } from '../../api/types.js' */
import { h, svg } from '../../ui/dom.js';
import { count, counted } from '../../ui/format.js';
import { card, key } from '../../ui/parts.js';

/** With more steps than this, gaps between cells would hide the cells. */
const mostSeparateCells = 120;

/** @param {Run[]} runs */
const length = (runs) => runs.reduce((sum, { first, last }) => sum + last - first + 1, 0);

/** @param {PairHistory} past */
export function historyCard(past) {
  const { step, linked, together } = past;
  /** @param {string} tone @param {string} title @param {Run[]} runs */
  const cells = (tone, title, runs) => runs.map(({ first, last }) =>
    svg('rect', { class: tone, x: first - 1, width: last - first + 1, height: 1 }, svg('title', {}, `${title} at ${first < last ? `steps ${first} to ${last}` : `step ${first}`}`)));
  const gaps = Array.from({ length: step <= mostSeparateCells ? step - 1 : 0 }, (_, i) => svg('line', { x1: i + 1, x2: i + 1, y2: 1 }));
  return card('History', summary(past),
    h('div', {},
      svg('svg', { class: 'strip', viewBox: `0 0 ${step} 1`, preserveAspectRatio: 'none', role: 'img', 'aria-label': 'The pair’s links, step by step' },
        cells('absent', 'Not both present', [{ first: 1, last: step }]), cells('unlinked', 'Both present', together), cells('memory', 'Linked', linked), gaps),
      h('div', { class: 'row spread caption' }, h('span', {}, 'Step 1'), step > 1 && h('span', {}, `Step ${step}`))),
    h('div', { class: 'legend' }, key('memory', 'Linked', 'block'), key('unlinked', 'Not linked', 'block'), key('absent', 'Not both present', 'block')));
}

/** @param {PairHistory} past */
function summary({ step, linked, together }) {
  if (!together.length) return 'The two nodes have never been present at the same step.';
  const chances = `${counted(length(together), 'step')} at which both were present`;
  const latest = linked.at(-1);
  if (!latest) return `No link in the ${chances}.`;
  const lately = latest.last === step && latest.first < step ? `without a break since step ${latest.first}` : `most recently at step ${latest.last}`;
  return `Linked at ${count(length(linked))} of the ${chances}, ${lately}.`;
}
