// The likeliest changes around a node or in the whole network, as lists and as links to draw.

/** @import { Answer } from '../../api/types.js' */
/** @import { Link } from '../../disk/paint.js' */
/** @import { Context } from '../context.js' */
import { h } from '../../ui/dom.js';
import { kindNames } from '../../ui/format.js';
import { gauge, key, pairName } from '../../ui/parts.js';
import { partnerName, rankedChance, rankings } from '../ranking.js';

const listed = 5;
const kinds = /** @type {const} */ (['new', 'returning', 'ending']);

/** @typedef {{kind: typeof kinds[number], results: Answer[]}} List */

/**
 * @param {Context} context
 * @param {string} node '' for the whole network
 * @param {(id: string) => void} onPoint told of the node whose row the user is at
 * @param {AbortSignal} signal
 */
export async function forecastsFor(context, node, onPoint, signal) {
  const lists = await Promise.all(kinds.map(async (kind) => ({ ...await context.api(signal).top({ kind, node, limit: listed }), kind })));
  signal.throwIfAborted();

  /** @param {Answer} answer @param {string} tone */
  function row(answer, tone) {
    const partner = answer.target === node ? answer.source : answer.target;
    const link = h('a', { href: context.pairAddress(answer) }, node ? partnerName(answer, node) : pairName(answer), gauge(rankedChance(answer), tone));
    for (const event of ['pointerenter', 'focus']) link.addEventListener(event, () => onPoint(partner));
    for (const event of ['pointerleave', 'blur']) link.addEventListener(event, () => onPoint(''));
    return h('li', {}, link);
  }

  /** @param {List} list */
  const list = ({ kind, results }) => h('section', { class: 'ranking' },
    h('div', { class: 'row spread' },
      h('h3', {}, key(kind, `${kindNames[kind]} links`, kind === 'ending' ? 'dashed' : 'line')),
      results.length === listed && h('a', { href: context.address('top', { kind, node }), 'aria-label': `More ${kind} links` }, 'More')),
    results.length
      ? h('ol', {}, results.map((answer) => row(answer, kind)))
      : h('p', { class: 'caption' }, rankings[kind].none));

  return {
    links: lists.flatMap(linksOf),
    content: [...lists.map(list), h('p', { class: 'caption' }, `These are the chances of each change ${context.when()}${context.proviso}.`)],
  };
}

/** @param {List} list @returns {Link[]} */
const linksOf = ({ kind, results }) =>
  results.map((answer) => ({ source: answer.source, target: answer.target, tone: kind, strength: rankedChance(answer) }));
