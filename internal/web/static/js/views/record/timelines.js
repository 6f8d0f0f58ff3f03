// Charts of scores, step by step.

/** @import { Model, Report } from '../../api/types.js' */
/** @import { Axis } from '../../charts/axis.js' */
/** @import { Series } from '../../charts/chart.js' */
import { linearAxis, percentTick, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { Calendar } from '../../ui/calendar.js';
import { capitalised, count, counted, modelNames, percent } from '../../ui/format.js';
import { card, facts } from '../../ui/parts.js';

/** @typedef {Pick<Report, 'step' | 'label' | 'start' | 'end' | 'scores' | 'changes' | 'parameters'>} Step what the charts read of a report */
/** @typedef {Omit<Series, 'points'> & {name: string, of: (step: Step) => number | undefined}} Measure */

/** One very bad step would flatten all the others, so the axis of skill stops here. */
const lowestSkill = -1;

/**
 * @param {string} title @param {Step[]} steps @param {Measure[]} measures
 * @param {(value: number) => string} spell @param {(values: number[]) => Axis} axisOver @param {number} [height]
 */
export function timeline(title, steps, measures, spell, axisOver, height) {
  const calendar = new Calendar(steps);
  const series = measures.map((measure) => ({
    ...measure,
    points: steps.flatMap((each) => {
      const y = measure.of(each);
      return y === undefined ? [] : { x: each.step, y, tip: `${measure.name}: ${spell(y)}\n${calendar.title(each.step)}` };
    }),
  }));
  const x = wholeAxis(capitalised(calendar.unit), steps.map(({ step }) => step), calendar.tick);
  return chart({ title, series, height, x, y: axisOver(series.flatMap(({ points }) => points.map((point) => point.y))) });
}

/** @param {Step[]} steps each with its scores at the horizon @param {Model[]} models @param {number} horizon */
export const scoreCards = (steps, models, horizon) => [skillCard(steps, models), newLinksCard(steps, models, horizon)];

/** @param {Model[]} models @param {'skill' | 'expected_new_links'} field @returns {Measure[]} */
const byModel = (models, field) => models.map((model) => ({ name: modelNames[model], tone: model, shape: 'line', of: (step) => step.scores?.[model]?.[field] }));

/** @param {Step[]} steps @param {Model[]} models */
function skillCard(steps, models) {
  const calendar = new Calendar(steps);
  const cut = steps.some((step) => byModel(models, 'skill').some(({ of }) => (of(step) ?? 0) < lowestSkill));
  /** @param {Model} model */
  function pooled(model) {
    /** @param {'log_loss' | 'baseline_log_loss'} field */
    const sum = (field) => steps.reduce((soFar, step) => soFar + (step.scores?.[model]?.[field] ?? 0), 0);
    return sum('baseline_log_loss') > 0 ? 1 - sum('log_loss') / sum('baseline_log_loss') : 0;
  }
  return card('How much better than the baseline',
    `Skill is the share of the baseline’s error that a model avoids. Above 0% it is better than the baseline.${cut ? ' The worst values run off the chart.' : ''}`,
    facts(models.toReversed().map((model) => [`${modelNames[model]}, over ${calendar.span(steps.length)}`, percent(pooled(model))])),
    skillChart(steps, models, 'Skill'));
}

/** @param {Step[]} steps @param {Model[]} models @param {string} title @param {number} [height] */
export const skillChart = (steps, models, title, height) => timeline(`${title} at each step`, steps, byModel(models, 'skill'), percent,
  (values) => linearAxis(title, values.map((skill) => Math.max(skill, lowestSkill)), percentTick), height);

/** @param {Step[]} steps @param {Model[]} models @param {number} horizon */
function newLinksCard(steps, models, horizon) {
  /** @param {Step} step */
  const came = (step) => step.scores?.[models[0]]?.observed_new_links;
  /** @param {Step} step */
  const all = (step) => (horizon === 1 ? step.changes?.links_new : undefined);
  const example = steps.findLast((step) => (all(step) ?? 0) > (came(step) ?? 0));
  /** @type {Measure[]} */
  const measures = [...byModel(models, 'expected_new_links'), { name: 'Observed', tone: 'observed', shape: 'dots', of: came }];
  if (example) measures.push({ name: 'Observed, with newcomers', tone: 'observed', shape: 'dashed', of: all });
  const difference = example && ` A pair has no forecast until its two nodes have been present together, so the links of newcomers are counted apart: of the ${
    counted(all(example) ?? 0, 'new link')} ${new Calendar(steps).at(example.step)}, ${count(came(example) ?? 0)} had a forecast.`;
  return card('New links, expected and observed', `How many pairs were expected to link for the first time, and how many did.${difference ?? ''}`,
    timeline('New links, expected and observed', steps, measures, count, (values) => linearAxis('New links', values)));
}
