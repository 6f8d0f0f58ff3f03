// Lists of nodes, with what is forecast for each.

/** @import { NodeInfo, NodeOrder } from '../../api/types.js' */
/** @import { Column } from '../../ui/parts.js' */
/** @import { Context } from '../context.js' */
import { h } from '../../ui/dom.js';
import { count, counted, roughly } from '../../ui/format.js';
import { badge, empty, gauge, nodeName, table } from '../../ui/parts.js';

/** @typedef {NodeOrder | 'all'} Listing */

/** If even the first of the quieting nodes has this chance of a link, the list's title alone would mislead. */
const safeChance = 0.95;

/** @type {Record<Listing, string>} */
export const listingTitles = { quieting: 'Going quiet', growing: 'Growing', all: 'All nodes' };

/** @param {Context} context @param {Listing} listing */
export const describeListing = (context, listing) => ({
  quieting: `The active nodes that are least likely to have any link ${context.when()}.`,
  growing: `The nodes that are expected to gain the most links ${context.when()}.`,
  all: `Every node that has been seen, and what is expected of it ${context.when()}.`,
})[listing];

/** @param {Context} context @param {Listing} listing @param {NodeInfo[]} nodes @param {boolean} [detailed] */
export function nodesTable(context, listing, nodes, detailed = false) {
  if (!nodes.length) return empty(listing === 'quieting' ? 'No node has a link.' : 'There are no nodes.');
  const growing = listing === 'growing';
  /** @type {(Column<NodeInfo> | false)[]} */
  const columns = [
    { title: 'Node', cell: ({ id }) => h('a', { href: context.nodeAddress(id) }, nodeName(id)) },
    { title: `Links ${context.now}`, style: `number ${growing ? '' : 'optional'}`, cell: ({ present, degree }) => (present ? count(degree) : h('span', { class: 'muted' }, 'Absent')) },
    (detailed || growing) && { title: 'Expected', style: `number ${growing ? 'strong' : 'optional'}`, cell: (node) => roughly(node.expected_links) },
    detailed && { title: 'Of them new', style: 'number optional', cell: (node) => roughly(node.expected_new_links) },
    (detailed || !growing) && { title: 'Chance of any link', style: `number ${growing ? 'optional' : ''}`, cell: (node) => gauge(node.probability_active, 'any') },
    context.basis.as_of !== undefined && { title: 'Outcome', style: 'snug', cell: ({ outcome }) => outcome && badge(outcome.active ? counted(outcome.links, 'link') : 'Quiet') },
  ];
  const allStay = listing === 'quieting' && nodes[0].probability_active >= safeChance;
  return [
    allStay && h('p', { class: 'tally' }, 'No node is likely to go quiet.'),
    table(listingTitles[listing], nodes, columns.filter((column) => column !== false)),
  ];
}
