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

  /** @param {string} period */
  const show = (period) => body.show(async (current) => {
    const judged = period === 'recent' ? scored.slice(-recentSteps) : scored;
    if (!judged.length) return verdictCard(network, models, judged);
    const calibration = await networkAPI(network.name, current).calibration(judged[0].step);
    return [
      verdictCard(network, models, judged),
      h('div', { class: 'cards' }, scoreCards(judged, models), calibrationCards(calibration, models)),
    ];
  });

  const period = oneOf(query.get('period'), periods);
  await show(period);
  return [
    periods.length > 1 && segmented('Period', periods, (each) => (each === 'all' ? 'Whole record' : `Last ${recentSteps} steps`), period, (chosen) => {
      remember({ period: chosen });
      show(chosen);
    }),
    body.element,
    h('div', { class: 'cards' }, parameterCards(network, reports)),
  ];
});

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
