// The record: how the forecasts have fared.

/** @import { Model, Network, Report } from '../../api/types.js' */
import { networkAPI } from '../../api/client.js';
import { oneOf, remember } from '../../ui/address.js';
import { loaded, region } from '../../ui/async.js';
import { segmented } from '../../ui/controls.js';
import { h } from '../../ui/dom.js';
import { count, modelNames, percent } from '../../ui/format.js';
import { facts } from '../../ui/parts.js';
import { calibrationCards } from './calibration.js';
import { parameterCards, scoreCards } from './timelines.js';
import { total, verdict } from './verdict.js';

/** A model's first steps say little about it today, so a long record is judged by this many of its latest. */
const recentSteps = 20;

/** @param {Network} network @param {URLSearchParams} query @param {AbortSignal} signal */
export const recordView = (network, query, signal) => loaded(signal, async () => {
  const reports = (await networkAPI(network.name, signal).reports()).filter((report) => report.status === 'ready');
  const scored = reports.filter((report) => report.score);
  /** @type {Model[]} */
  const models = network.settings.model === 'adaptive' ? ['closed_form', 'adaptive'] : ['closed_form'];
  const periods = scored.length > recentSteps ? ['recent', 'all'] : ['all'];
  const body = region(signal);

  const horizons = [1, ...new Set(reports.flatMap((report) => report.horizons ?? []).map((each) => each.horizon))];
  const chosen = { period: oneOf(query.get('period'), periods), horizon: oneOf(query.get('horizon'), horizons) };

  const show = () => body.show(async (current) => {
    const judged = atHorizon(chosen.period === 'recent' ? scored.slice(-recentSteps) : scored, chosen.horizon, network.settings.model);
    if (!judged.length) return verdictCard(network, models, judged);
    const calibration = await networkAPI(network.name, current).calibration(judged[0].step);
    const cards = [scoreCards(judged, models), calibrationCards(calibration, models, chosen.horizon)];
    return [
      verdictCard(network, models, judged),
      chosen.horizon > 1 && h('p', { class: 'caption' }, `These are the forecasts of a link within ${chosen.horizon} steps. Each is shown at the step that completed its outcome, and is scored on a sample of pairs.`),
      h('div', { class: 'cards' }, ...(chosen.horizon > 1 ? cards.toReversed() : cards)), // the tall card first, where nothing follows to fill its side
    ];
  });

  /** @param {Partial<typeof chosen>} change */
  const choose = (change) => {
    remember(Object.assign(chosen, change));
    show();
  };

  await show();
  return [
    periods.length + horizons.length > 2 && h('div', { class: 'row toolbar' },
      horizons.length > 1 && segmented('Forecast', horizons, (each) => (each === 1 ? 'Next step' : `Within ${each} steps`), chosen.horizon, (horizon) => choose({ horizon })),
      periods.length > 1 && segmented('Period', periods, (each) => (each === 'all' ? 'Whole record' : `Last ${recentSteps} steps`), chosen.period, (period) => choose({ period }))),
    body.element,
    h('div', { class: 'cards' }, parameterCards(network, reports)),
  ];
});

/**
 * Returns the reports that have scores at a horizon, with those in place of the next step's.
 * @param {Report[]} reports @param {number} horizon @param {Model} model @returns {Report[]}
 */
function atHorizon(reports, horizon, model) {
  if (horizon === 1) return reports;
  return reports.flatMap((report) => (report.horizons ?? []).filter((each) => each.horizon === horizon).map(({ scores }) => ({ ...report, scores, score: scores[model] })));
}

/** @param {Network} network @param {Model[]} models @param {Report[]} reports */
function verdictCard({ settings, estimated }, models, reports) {
  /** @param {Model} model */
  const totalOf = (model) => total(reports.flatMap((report) => report.scores?.[model] ?? []));
  const served = totalOf(settings.model);
  const { tone, title, text } = verdict(served, settings.model);
  /** @type {[string, string][]} */
  const skills = models.toReversed().map((model) => [models.length > 1 ? `Skill, ${modelNames[model].toLowerCase()}` : 'Skill', percent(totalOf(model).skill)]);
  return h('section', { class: `card verdict ${tone}` },
    h('div', {}, h('h2', {}, title), h('p', {}, text), estimated && h('p', { class: 'caption' }, 'The scores are estimates from a sample of the never-linked pairs.')),
    served.steps > 0 && facts([...skills, ['New links expected', count(served.expected_new_links)], ['New links that came', count(served.observed_new_links)]], 'figures'));
}
