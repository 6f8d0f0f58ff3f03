// A pair's chances over the coming steps.

/** @import { Answer, PairHistory } from '../../api/types.js' */
/** @import { Series } from '../../charts/chart.js' */
import { linearAxis, percentTick, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { remember } from '../../ui/address.js';
import { segmented } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { chance } from '../../ui/format.js';

export const horizons = [12, 26, 52, 104];

/** @param {PairHistory} past @param {Answer} answer @param {number} horizon */
export function aheadCard(past, answer, horizon) {
  const plot = h('div', {}, curve(past, answer, horizon));
  return h('section', { class: 'card' },
    h('header', { class: 'row spread' },
      h('div', {}, h('h2', {}, 'The steps ahead'), h('p', { class: 'caption' }, 'By the closed form, with today’s geometry held.')),
      segmented('Steps ahead', horizons, String, horizon, (chosen) => {
        remember({ horizon: chosen });
        fill(plot, curve(past, answer, chosen));
      })),
    plot);
}

/** @param {PairHistory} past @param {Answer} answer @param {number} horizon */
function curve({ step, curve: all }, answer, horizon) {
  const points = all.slice(0, horizon).map((point) => ({ x: step + point.horizon, ...point }));
  /** @type {Series[]} */
  const series = [
    { name: 'Linked at that step', tone: 'closed_form', shape: 'line', points: points.map(({ x, probability: y }) => ({ x, y, tip: `${chance(y)} at step ${x}` })) },
    { name: 'Linked at least once by then', tone: 'closed_form', shape: 'dashed', points: points.map(({ x, probability_within: y }) => ({ x, y, tip: `${chance(y)} at least once by step ${x}` })) },
  ];
  if (answer.adaptive) {
    series.push({ name: 'Adaptive', tone: 'adaptive', shape: 'dots', points: [{ x: step + 1, y: answer.probability, tip: `${chance(answer.probability)} at step ${step + 1}, by the adaptive model` }] });
  }
  return chart({
    title: 'Chance of a link at each coming step',
    x: wholeAxis('Step', points.map((point) => point.x)),
    y: linearAxis('Chance', series.flatMap((each) => each.points.map((point) => point.y)), percentTick),
    series,
    height: 210,
  });
}
