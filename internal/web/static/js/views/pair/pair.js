// One pair: its probability and the reasons for it, its past, and the steps ahead.

/** @import { Forecast, Network } from '../../api/types.js' */
/** @import { Content } from '../../ui/dom.js' */
import { networkAPI } from '../../api/client.js';
import { networkAddress, oneOf, pairAddress, remember } from '../../ui/address.js';
import { actionButton, region } from '../../ui/async.js';
import { h } from '../../ui/dom.js';
import { amount, chance, historyNames, sentence } from '../../ui/format.js';
import { nodeSearch } from '../../ui/node-search.js';
import { badge, empty, facts, linkSign, nodeName, notice } from '../../ui/parts.js';
import { proviso } from '../ranking.js';
import { aheadCard, horizons } from './ahead.js';
import { reasonsCard, shares, termsCard } from './evidence.js';
import { historyCard, weightsCard } from './history.js';

/** @param {Network} network @param {URLSearchParams} query @param {AbortSignal} signal */
export function pairView(network, query, signal) {
  const pair = { source: query.get('source') ?? '', target: query.get('target') ?? '' };
  const result = region(signal);

  const load = () => result.show(async (current) => {
    if (!pair.source || !pair.target) return h('div', { class: 'card' }, prompt(network.name));
    const api = networkAPI(network.name, current);
    const [answer, past] = await Promise.all([api.probability(pair), api.pairHistory({ ...pair, horizon: Math.max(...horizons) })]);
    return h('div', { class: 'cards' },
      forecastCard(network, answer),
      aheadCard(past, oneOf(query.get('horizon'), horizons)),
      answer.adaptive && reasonsCard(answer.probability, answer.adaptive),
      historyCard(past, network.settings.directed),
      past.weights && weightsCard(past.weights),
      termsCard(network.name, answer));
  });

  /** @param {'source' | 'target'} end @param {string} title */
  const search = (end, title) => nodeSearch({
    network: network.name, title, value: pair[end], signal,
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

/** @param {string} network */
const prompt = (network) => empty(['Choose two nodes above, or pick a pair from the ', h('a', { href: networkAddress(network, 'top') }, 'top links'), '.']);

/** @param {Network} network @param {Forecast} answer */
function forecastCard(network, answer) {
  /** @param {string} node */
  const onMap = (node) => h('a', { href: networkAddress(network.name, '', { node }) }, nodeName(node));
  return h('section', { class: 'card forecast' },
    h('header', { class: 'row spread' },
      h('div', { class: 'row' }, h('h2', { class: 'pair-name' }, onMap(answer.source), linkSign(answer), onMap(answer.target)), badge(historyNames[answer.history])),
      navigator.clipboard && copyButton(new URL(pairAddress(network.name, answer), location.href).href)),
    h('div', {},
      h('data', { class: 'headline', value: answer.probability }, chance(answer.probability)),
      h('p', { class: 'muted' }, `chance of a link at step ${answer.step + 1}${proviso(network)}`)),
    details(network, answer),
    answer.note && notice('info', sentence(answer.note)),
    shares(answer));
}

/** What only directed and weighted networks have. @param {Network} network @param {Forecast} answer */
function details(network, { source, target, probability_either, weight }) {
  /** @type {[string, Content][]} */
  const entries = [];
  if (probability_either !== undefined) {
    entries.push(['Either way', [chance(probability_either), ' · ', h('a', { href: pairAddress(network.name, { source: target, target: source }) }, 'See the reverse')]]);
  }
  if (weight) entries.push(['Weight', `${amount(weight.median)} if they link${weight.low < weight.high ? `, with an 80% chance of ${amount(weight.low)} to ${amount(weight.high)}` : ''}`]);
  return entries.length > 0 && facts(entries, 'pairs');
}

/** @param {string} address */
function copyButton(address) {
  const done = h('span', { class: 'caption', role: 'status' });
  return h('span', { class: 'row' }, done, actionButton('Copy link', async () => {
    await navigator.clipboard.writeText(address);
    done.textContent = 'Copied';
  }));
}
