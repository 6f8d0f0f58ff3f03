// Charts of scores and parameters, step by step.

/** @import { Model, Network, Report } from '../../api/types.js' */
/** @import { Axis } from '../../charts/axis.js' */
/** @import { Series } from '../../charts/chart.js' */
import { linearAxis, percentTick, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { count, counted, fixed, labelOf, modelNames, percent } from '../../ui/format.js';
import { card } from '../../ui/parts.js';

/** @typedef {Omit<Series, 'points'> & {name: string, of: (report: Report) => number | undefined}} Measure */

/** One very bad step would flatten all the others, so the axis of skill stops here. */
const lowestSkill = -1;

/**
 * @param {string} title @param {Report[]} reports @param {Measure[]} measures
 * @param {(value: number) => string} spell @param {(values: number[]) => Axis} axisOver
 */
function timeline(title, reports, measures, spell, axisOver) {
  const series = measures.map((measure) => ({
    ...measure,
    points: reports.flatMap((report) => {
      const [y, label] = [measure.of(report), labelOf(report)];
      return y === undefined ? [] : { x: report.step, y, tip: `${measure.name}: ${spell(y)}\nStep ${report.step}${label && `, ${label}`}` };
    }),
  }));
  return chart({ title, series, x: wholeAxis('Step', reports.map((report) => report.step)), y: axisOver(series.flatMap(({ points }) => points.map((point) => point.y))) });
}

/** @param {Report[]} reports @param {Model[]} models */
export function scoreCards(reports, models) {
  const cut = reports.some((report) => models.some((model) => (report.scores?.[model]?.skill ?? 0) < lowestSkill));
  /** @param {'skill' | 'expected_new_links'} field @returns {Measure[]} */
  const byModel = (field) => models.map((model) => ({ name: modelNames[model], tone: model, shape: 'line', of: (report) => report.scores?.[model]?.[field] }));
  return [
    card('Skill against the baseline',
      `The share of the baseline’s log loss that the model removes. The baseline knows only whether a pair is linked now, was before, or never was.${cut ? ' The worst steps run off the chart.' : ''}`,
      timeline('Skill at each step', reports, byModel('skill'), percent, (values) => linearAxis('Skill', values.map((skill) => Math.max(skill, lowestSkill)), percentTick))),
    card('New links, expected and observed', 'The sum of the probabilities of all pairs that had never linked, beside the number of them that then did.',
      timeline('New links at each step', reports, [...byModel('expected_new_links'), { name: 'Observed', tone: 'observed', shape: 'dots', of: (report) => report.score?.observed_new_links }],
        count, (values) => linearAxis('New links', values))),
  ];
}

/** @param {Network} network @param {Report[]} reports */
export function parameterCards({ settings, memory_horizon }, reports) {
  /** @param {number} value */
  const spell = (value) => fixed(value, 3);
  const horizon = memory_horizon !== null && memory_horizon < 1e4 ? `A link now fades to a hundredth of its weight in ${counted(memory_horizon, 'step')}.` : 'Old links now count almost as much as new ones.';
  return [
    card('Persistence', `How strongly links last (ω1), and how strongly never-linked pairs stay apart (ω2), ${settings.parameters ? 'as pinned by the settings' : 'refitted at every step'}.`,
      timeline('ω1 and ω2 at each step', reports, [
        { name: 'ω1', tone: 'memory', shape: 'line', of: (report) => report.parameters?.omega1 },
        { name: 'ω2', tone: 'geometry', shape: 'line', of: (report) => report.parameters?.omega2 },
      ], spell, () => linearAxis('ω', [1]))),
    card('Memory', `The higher λ, the sooner a pair’s past is forgotten. ${horizon}`,
      timeline('λ at each step', reports, [{ name: 'λ', tone: 'memory', shape: 'line', of: (report) => report.parameters?.lambda }], spell, (values) => linearAxis('λ', values))),
  ];
}
