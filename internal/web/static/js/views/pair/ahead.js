// A pair's chances over the coming steps.

/** @import { PairHistory } from '../../api/types.js' */
/** @import { Series } from '../../charts/chart.js' */
import { linearAxis, percentTick, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { remember } from '../../ui/address.js';
import { segmented } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { chance, counted } from '../../ui/format.js';

export const horizons = [12, 26, 52, 104];

/** @param {PairHistory} past @param {number} horizon */
export function aheadCard(past, horizon) {
  const plot = h('div', {}, curve(past, horizon));
  return h('section', { class: 'card' },
    h('header', { class: 'row spread' },
      h('div', {}, h('h2', {}, 'The steps ahead'), h('p', { class: 'caption' }, caption(past))),
      segmented('Steps ahead', horizons, String, horizon, (chosen) => {
        remember({ horizon: chosen });
        fill(plot, curve(past, chosen));
      })),
    plot);
}

/** @param {PairHistory} past */
function caption({ model, curve: points }) {
  if (model === 'closed_form') return 'By the closed form, with today’s geometry held.';
  const learned = points.filter((point) => !point.extrapolated).length;
  return `By the adaptive model, which has seen outcomes up to ${counted(learned, 'step')} ahead. Beyond that the curves are extrapolated, and grey.`;
}

/** @param {PairHistory} past @param {number} horizon */
function curve({ step, model, curve: all }, horizon) {
  const points = all.slice(0, horizon).map((point) => ({ x: step + point.horizon, ...point }));
  const learned = points.filter((point) => !point.extrapolated);
  /** @param {string} name @param {'line' | 'dashed'} shape @param {'probability' | 'probability_within'} field @param {string} when @returns {Series[]} */
  const line = (name, shape, field, when) => {
    /** @param {typeof points} part */
    const plotted = (part) => part.map((point) => ({ x: point.x, y: point[field], tip: `${chance(point[field])} ${when} step ${point.x}${point.extrapolated ? ', extrapolated' : ''}` }));
    /** @type {Series[]} */
    const extrapolated = learned.length < points.length ? [{ tone: 'observed', shape, points: plotted(points.slice(learned.length - 1)) }] : [];
    return [...extrapolated, { name, tone: model, shape, points: plotted(learned) }];
  };
  const series = [...line('Linked at that step', 'line', 'probability', 'at'), ...line('Linked at least once by then', 'dashed', 'probability_within', 'at least once by')];
  return chart({
    title: 'Chance of a link at each coming step',
    x: wholeAxis('Step', points.map((point) => point.x)),
    y: linearAxis('Chance', series.flatMap((each) => each.points.map((point) => point.y)), percentTick),
    series,
    height: 210,
  });
}
