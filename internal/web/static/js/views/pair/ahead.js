// A pair's chances over the coming steps.

/** @import { PairHistory } from '../../api/types.js' */
/** @import { Series } from '../../charts/chart.js' */
/** @import { Calendar } from '../../ui/calendar.js' */
/** @import { Context } from '../context.js' */
import { linearAxis, percentTick, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { currentAddress, oneOf, remember } from '../../ui/address.js';
import { segmented } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { capitalised, chance } from '../../ui/format.js';

export const curveLengths = [12, 26, 52, 104];

/** @param {Context} context @param {PairHistory} past */
export function aheadCard(context, past) {
  const { unit } = context.calendar;
  const calendar = context.calendar.including(past.curve.map(({ horizon, period }) => ({ step: past.step + horizon, ...period })));
  const length = oneOf(currentAddress().query.get('horizon'), curveLengths);
  const plot = h('div', {}, curve(calendar, past, length));
  return h('section', { class: 'card' },
    h('header', {},
      h('div', { class: 'row spread' },
        h('h2', {}, `The ${unit}s ahead`),
        segmented(`${capitalised(unit)}s ahead`, curveLengths, String, length, (chosen) => {
          remember({ horizon: chosen });
          fill(plot, curve(calendar, past, chosen));
        })),
      h('p', { class: 'caption' }, caption(context.calendar, past))),
    plot);
}

/** @param {Calendar} calendar @param {PairHistory} past */
function caption(calendar, { model, curve: points }) {
  if (model === 'closed_form') return 'This assumes that the two nodes stay as close as they are.';
  const learned = points.filter((point) => !point.extrapolated).length;
  return `The model has been checked up to ${calendar.span(learned)} ahead. Beyond that, the curves are grey.`;
}

/** @param {Calendar} calendar @param {PairHistory} past @param {number} horizon */
function curve(calendar, { step, model, curve: all }, horizon) {
  const points = all.slice(0, horizon).map((point) => ({ x: step + point.horizon, ...point }));
  const learned = points.filter((point) => !point.extrapolated);
  /** @param {string} name @param {'line' | 'dashed'} shape @param {'probability' | 'probability_within'} field @param {(step: number) => string} when @returns {Series[]} */
  const line = (name, shape, field, when) => {
    /** @param {typeof points} part */
    const plotted = (part) => part.map((point) => ({ x: point.x, y: point[field], tip: `${chance(point[field])} ${when(point.x)}${point.extrapolated ? ', extrapolated' : ''}` }));
    /** @type {Series[]} */
    const extrapolated = learned.length < points.length ? [{ tone: 'observed', shape, points: plotted(points.slice(learned.length - 1)) }] : [];
    return [...extrapolated, { name, tone: model, shape, points: plotted(learned) }];
  };
  const series = [
    ...line('Linked then', 'line', 'probability', calendar.at),
    ...line('Linked at least once by then', 'dashed', 'probability_within', (each) => `at least once by ${calendar.the(each)}`),
  ];
  return chart({
    title: 'Chance of a link at each coming step',
    x: wholeAxis(capitalised(calendar.unit), points.map((point) => point.x), calendar.tick),
    y: linearAxis('Chance', series.flatMap((each) => each.points.map((point) => point.y)), percentTick),
    series,
    height: 210,
  });
}
