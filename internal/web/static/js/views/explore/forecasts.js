// The likeliest changes around a node or in the whole network, as lists and as links to draw.

/** @import { Answer, Kind, Network } from '../../api/types.js' */
/** @import { Link } from '../../disk/paint.js' */
import { networkAPI } from '../../api/client.js';
import { networkAddress, pairAddress } from '../../ui/address.js';
import { h } from '../../ui/dom.js';
import { chance, kindNames } from '../../ui/format.js';
import { bar, key, nodeName, pairName } from '../../ui/parts.js';
import { chanceOfChange, kinds, proviso, whyNone } from '../ranking.js';

const listed = 5;

/**
 * @param {Network} network
 * @param {string} node '' for the whole network
 * @param {(id: string) => void} onPoint told of the node whose row the user is at
 * @param {AbortSignal} signal
 */
export async function forecastsFor(network, node, onPoint, signal) {
  const api = networkAPI(network.name, signal);
  const rankings = await Promise.all(kinds.map(async (kind) => ({ ...await api.top({ kind, node, limit: listed }), kind })));
  signal.throwIfAborted();

  /** @param {Answer} answer @param {Link} link */
  function row(answer, { tone, strength }) {
    const incoming = answer.target === node;
    const partner = incoming ? answer.source : answer.target;
    const way = network.settings.directed && h('span', { class: 'muted' }, incoming ? '← ' : '→ ');
    const link = h('a', { href: pairAddress(network.name, answer) },
      node ? h('span', { class: way ? 'pair-name partner' : 'node' }, way, nodeName(partner)) : pairName(answer), bar(strength, tone), h('span', { class: 'number' }, chance(chanceOfChange(answer))));
    for (const event of ['pointerenter', 'focus']) link.addEventListener(event, () => onPoint(partner));
    for (const event of ['pointerleave', 'blur']) link.addEventListener(event, () => onPoint(''));
    return h('li', {}, link);
  }

  /** @param {{kind: Kind, results: Answer[]}} ranking */
  const list = ({ kind, results }) => h('section', { class: 'ranking' },
    h('div', { class: 'row spread' },
      h('h3', {}, key(kind, `${kindNames[kind]} links`, kind === 'ending' ? 'dashed' : 'line')),
      results.length === listed && h('a', { href: networkAddress(network.name, 'top', { kind, node }), 'aria-label': `More ${kind} links` }, 'More')),
    results.length
      ? h('ol', {}, linksOf({ kind, results }).map((link, i) => row(results[i], link)))
      : h('p', { class: 'caption' }, whyNone[kind]));

  return {
    links: rankings.flatMap(linksOf),
    content: [...rankings.map(list), h('p', { class: 'caption' }, `Chances at step ${rankings[0].step + 1}${proviso(network)}.`)],
  };
}

/** @param {{kind: Kind, results: Answer[]}} ranking @returns {Link[]} */
const linksOf = ({ kind, results }) =>
  results.map((answer) => ({ source: answer.source, target: answer.target, tone: kind, strength: chanceOfChange(answer) / chanceOfChange(results[0]) }));
