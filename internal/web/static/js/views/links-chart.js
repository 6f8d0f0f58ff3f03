// A number of links step by step, which ends in its forecast.

/** @import { Series } from '../charts/chart.js' */
/** @import { Context } from './context.js' */
import { linearAxis, wholeAxis } from '../charts/axis.js';
import { chart } from '../charts/chart.js';
import { capitalised, count, roughly } from '../ui/format.js';

/** With more steps, the forecast would be lost at the edge. */
const mostSteps = 30;

/**
 * @param {Context} context @param {{step: number, links: number}[]} past oldest first
 * @param {{expected: number, low?: number, high?: number, outcome?: number}} forecast for the step after the context's
 * @param {string} [what] is counted
 */
export function linksChart({ calendar, step }, past, { expected, low, high, outcome }, what = 'Links') {
  const next = step + 1;
  const known = [...past.slice(-mostSteps), ...(outcome === undefined ? [] : [{ step: next, links: outcome }])];
  const range = low === undefined || high === undefined ? '' : `, likely ${count(low)} to ${count(high)}`;
  /** @type {Series[]} */
  const series = [
    { name: 'What happened', tone: 'observed', shape: 'line', points: known.map((each) => ({ x: each.step, y: each.links, tip: `${what}: ${count(each.links)}\n${calendar.title(each.step)}` })) },
    { name: 'Forecast', tone: 'info', shape: 'dots', points: [{ x: next, y: expected, low, high, tip: `Forecast: ${roughly(expected)}${range}\n${calendar.title(next)}` }] },
  ];
  return chart({
    title: `${what} by ${calendar.unit}`,
    x: wholeAxis(capitalised(calendar.unit), [known[0]?.step ?? step, next], calendar.tick),
    y: linearAxis(what, [...known.map((each) => each.links), high ?? expected]),
    series,
    height: 200,
  });
}
