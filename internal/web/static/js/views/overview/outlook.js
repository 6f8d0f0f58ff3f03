// How many links to expect at the next step, and how many of them will be new, back again or gone.

/** @import { Outlook, Report } from '../../api/types.js' */
/** @import { Context } from '../context.js' */
import { fill, h, uniqueID } from '../../ui/dom.js';
import { count } from '../../ui/format.js';
import { linksChart } from '../links-chart.js';

/** With fewer checked forecasts than this, the server leans on what is usual elsewhere. */
const shortRecord = 10;
/** A forecast that differs by less than this from the sum of the pairs' chances needs no explanation. */
const notableShare = 0.02;

/** @type {{name: 'links' | 'new' | 'returning' | 'ending', title: string, at: (report: Report) => number | undefined}[]} */
const totals = [
  { name: 'links', title: 'Links', at: (report) => report.edges },
  { name: 'new', title: 'New links', at: (report) => report.changes?.links_new },
  { name: 'returning', title: 'Returning links', at: (report) => report.changes?.links_returning },
  { name: 'ending', title: 'Ending links', at: (report) => report.changes?.links_ended },
];

/** @param {Context} context @param {Outlook} outlook */
export function outlookFigures(context, outlook) {
  const group = uniqueID();
  const plot = h('div', { class: 'stack' });

  /** @param {typeof totals[number]} total */
  function draw({ name, title, at }) {
    const past = context.reports.filter(({ step }) => step <= context.step).flatMap((report) => {
      const links = at(report);
      return links === undefined ? [] : { step: report.step, links };
    });
    fill(plot, linksChart(context, past, { ...outlook[name], expected: outlook[name].median }, title), h('p', { class: 'caption' }, grounds(context, outlook, outlook[name])));
  }

  /** A figure, which also chooses what the chart shows. @param {typeof totals[number]} total @param {number} index */
  function tile(total, index) {
    const { median, low, high, outcome } = outlook[total.name];
    const radio = h('input', { type: 'radio', name: group, value: total.name, checked: index === 0 });
    radio.addEventListener('change', () => draw(total));
    return h('label', { class: 'tile' }, radio,
      h('span', { class: 'caption' }, total.title),
      h('data', { value: median }, count(median)),
      h('span', { class: 'caption' }, `likely ${count(low)} to ${count(high)}`),
      outcome !== undefined && h('span', { class: 'outcome' }, `It was ${count(outcome)}`));
  }

  draw(totals[0]);
  return [h('div', { class: 'tiles', role: 'radiogroup', 'aria-label': 'The number to chart' }, totals.map(tile)), plot];
}

/** Says what a figure rests on, and why it is not simply the sum of the chances. @param {Context} context @param {Outlook} outlook @param {Outlook['links']} total */
function grounds({ network }, { record_steps }, { expected, median }) {
  const allowance = `the recent misses${network.settings.keep_nodes ? ' and for newcomers' : ' and for nodes that come and go'}`;
  return [
    'Each range should hold the true number 8 times in 10.',
    record_steps < shortRecord && 'Few forecasts have been checked yet, so the ranges rest partly on what is usual in other networks.',
    Math.abs(expected - median) > Math.max(notableShare * median, 1) && `The chances of the pairs add up to ${count(expected)}, and the forecast of ${count(median)} also allows for ${allowance}.`,
  ].filter(Boolean).join(' ');
}
