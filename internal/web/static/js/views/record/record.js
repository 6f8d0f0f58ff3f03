// The record: how the forecasts have fared.

/** @import { Model, Network, Report } from '../../api/types.js' */
/** @import { Context } from '../context.js' */
import { oneOf, remember } from '../../ui/address.js';
import { loaded, region } from '../../ui/async.js';
import { segmented } from '../../ui/controls.js';
import { h } from '../../ui/dom.js';
import { reliabilityCard } from './calibration.js';
import { scoreCards } from './timelines.js';
import { baselineNote, recentSteps, verdictCard } from './verdict.js';

/** @param {Context} context */
export const recordView = ({ network, reports, calendar, query, api, signal }) => loaded(signal, async () => {
  const scored = reports.filter((report) => report.score);
  /** @type {Model[]} */
  const models = network.settings.model === 'adaptive' ? ['closed_form', 'adaptive'] : ['closed_form'];
  const periods = scored.length > recentSteps ? ['recent', 'all'] : ['all'];
  const horizons = [1, ...new Set(reports.flatMap((report) => report.horizons ?? []).map((each) => each.horizon))];
  const chosen = { period: oneOf(query.get('period'), periods), horizon: oneOf(query.get('horizon'), horizons) };
  const body = region(signal);

  const show = () => body.show(async (current) => {
    const { period, horizon } = chosen;
    const shown = atHorizon(period === 'recent' ? scored.slice(-recentSteps) : scored, horizon);
    if (!shown.length) return verdictCard(undefined);
    const calibration = await api(current).calibration(shown[0].step);
    const ahead = calibration.horizons?.find((each) => each.horizon === horizon);
    const verdict = horizon === 1 ? network.standing?.verdict : ahead?.verdict;
    return [
      verdictCard(verdict, baselineNote(), remarks(network, verdict?.level).map((remark) => h('p', { class: 'caption' }, remark))),
      h('p', { class: 'caption' }, `The charts run from ${calendar.the(shown[0].step)} to ${calendar.the(shown[shown.length - 1].step)}.`,
        horizon > 1 && ` They are of the forecasts of a link within ${calendar.span(horizon)}, checked on a sample of the pairs. Each stands at the end of the time that it covered.`),
      h('div', { class: 'cards' }, reliabilityCard((horizon === 1 ? calibration : ahead)?.reliability ?? {}, models), scoreCards(shown, models, horizon)),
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
      horizons.length > 1 && segmented('Forecast', horizons, (each) => (each === 1 ? `Next ${calendar.unit}` : `Within ${calendar.span(each)}`), chosen.horizon, (horizon) => choose({ horizon })),
      periods.length > 1 && segmented('Charts', periods, (each) => (each === 'all' ? 'Whole record' : `Last ${calendar.span(recentSteps)}`), chosen.period, (period) => choose({ period }))),
    body.element,
  ];
});

/**
 * Returns the reports that have scores at a horizon, with those in place of the next step's.
 * @param {Report[]} reports @param {number} horizon @returns {Report[]}
 */
function atHorizon(reports, horizon) {
  if (horizon === 1) return reports;
  return reports.flatMap((report) => (report.horizons ?? []).filter((each) => each.horizon === horizon).map(({ scores }) => ({ ...report, scores })));
}

/** @param {Network} network @param {string} [level] of its verdict */
const remarks = ({ name, settings, estimated }, level) => [
  settings.model === 'closed_form' && (level === 'fair' || level === 'poor') && ['The adaptive model often does better. To switch to it, run ', h('code', {}, `linkcast set ${name} --model adaptive`), '.'],
  estimated && 'This network is large, so the scores are estimates from a sample of the pairs that have never linked.',
].filter(Boolean);
