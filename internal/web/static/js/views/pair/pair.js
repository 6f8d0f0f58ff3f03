// One pair: its probability and the reasons for it, its past, and the steps ahead.

/** @import { Forecast, PairHistory } from '../../api/types.js' */
/** @import { Content } from '../../ui/dom.js' */
/** @import { Context } from '../context.js' */
import { remember } from '../../ui/address.js';
import { region } from '../../ui/async.js';
import { copyButton } from '../../ui/controls.js';
import { h } from '../../ui/dom.js';
import { amount, chance, sentence } from '../../ui/format.js';
import { nodeSearch } from '../../ui/node-search.js';
import { badge, empty, facts, nodeName, notice, pairName } from '../../ui/parts.js';
import { historyName } from '../ranking.js';
import { aheadCard, curveLengths } from './ahead.js';
import { reasonsCard } from './evidence.js';
import { historyCard, weightsCard } from './history.js';

/** The horizons whose chances stand beside the next step's. */
const furtherHorizons = [4, 12];

/** @param {Context} context */
export function pairView(context) {
  const { network, query, signal } = context;
  const pair = { source: query.get('source') ?? '', target: query.get('target') ?? '' };
  const result = region(signal);

  const load = () => result.show(async (current) => {
    if (!pair.source || !pair.target) return h('div', { class: 'card' }, prompt(context));
    const [api, asked] = [context.api(current), { ...pair, ...context.basis }];
    const [answer, past] = await Promise.all([api.probability(asked), api.pairHistory({ ...asked, horizon: Math.max(...curveLengths) })]);
    return h('div', { class: 'cards' },
      forecastCard(context, answer, past),
      aheadCard(context, past),
      reasonsCard(context, answer),
      historyCard(context, past),
      past.weights && weightsCard(context, past.weights));
  });

  /** @param {'source' | 'target'} end @param {string} title */
  const search = (end, title) => nodeSearch({
    context, title, value: pair[end],
    onPick(id) {
      pair[end] = id;
      remember(pair);
      load();
    },
  }).element;

  const [first, second] = network.settings.directed ? ['From a node', 'To a node'] : ['One node', 'Another node'];
  load();
  return [h('div', { class: 'row toolbar' }, search('source', first), search('target', second)), result.element];
}

/** @param {Context} context */
const prompt = ({ address }) => empty(['Choose two nodes above, or pick a pair from the ', h('a', { href: address('top') }, 'top links'), '.']);

/** @param {Context} context @param {Forecast} answer @param {PairHistory} past */
function forecastCard(context, answer, past) {
  /** @param {string} id */
  const linkedName = (id) => h('a', { href: context.nodeAddress(id) }, nodeName(id));
  return h('section', { class: 'card forecast' },
    h('header', { class: 'row spread' },
      h('div', { class: 'row' }, h('h2', {}, pairName(answer, linkedName)), badge(historyName(context, answer))),
      copyButton('Copy link', new URL(context.pairAddress(answer), location.href).href)),
    h('div', {},
      h('data', { class: 'headline', value: answer.probability }, chance(answer.probability)),
      h('p', { class: 'muted' }, `chance of a link ${context.when()}${context.proviso}`)),
    answer.outcome !== undefined && notice('info outcome', [h('strong', {}, 'What happened: '), outcomeOf(answer)]),
    details(context, answer, past),
    answer.note && h('p', { class: 'caption' }, sentence(answer.note)));
}

/** @param {Forecast} answer */
function outcomeOf({ outcome, outcome_weight, absent }) {
  if (outcome) return outcome_weight === undefined ? 'they were linked.' : `they were linked, with a weight of ${amount(outcome_weight)}.`;
  return absent ? 'one of the two was not there.' : 'they were not linked.';
}

/** @param {Context} context @param {Forecast} answer @param {PairHistory} past */
function details({ calendar, pairAddress }, { source, target, probability_either, weight }, { curve }) {
  /** @type {[string, Content][]} */
  const entries = curve.filter(({ horizon }) => furtherHorizons.includes(horizon)).map(({ horizon, probability_within, extrapolated }) =>
    [`Within ${calendar.span(horizon)}`, [chance(probability_within), extrapolated && h('span', { class: 'muted' }, ', further ahead than the model has been checked')]]);
  if (probability_either !== undefined) {
    entries.push(['Either way', [chance(probability_either), ' · ', h('a', { href: pairAddress({ source: target, target: source }) }, 'See the reverse')]]);
  }
  if (weight) entries.push(['Weight', `${amount(weight.median)} if they link${weight.low < weight.high ? `, likely ${amount(weight.low)} to ${amount(weight.high)}` : ''}`]);
  return facts(entries, 'pairs');
}
