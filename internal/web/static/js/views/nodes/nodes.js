// Who is going quiet, who is growing, and the way to any one node.

/** @import { Context } from '../context.js' */
/** @import { Listing } from './table.js' */
import { oneOf, remember } from '../../ui/address.js';
import { region } from '../../ui/async.js';
import { segmented } from '../../ui/controls.js';
import { h } from '../../ui/dom.js';
import { sentence } from '../../ui/format.js';
import { nodeSearch } from '../../ui/node-search.js';
import { card } from '../../ui/parts.js';
import { csvOffer, firstRows, pagedList } from '../lists.js';
import { nodeCards } from './node.js';
import { describeListing, listingTitles, nodesTable } from './table.js';

/** @type {readonly Listing[]} */
const listings = ['quieting', 'growing', 'all'];

/** @param {Context} context */
export function nodesView(context) {
  const chosen = { id: context.query.get('id') ?? '', sort: oneOf(context.query.get('sort'), listings) };
  const listingSwitch = segmented('List', listings, (each) => listingTitles[each], chosen.sort, (sort) => change({ sort }));
  const results = region(context.signal);

  function load() {
    listingSwitch.hidden = chosen.id !== '';
    results.show((signal) => (chosen.id ? nodeCards(context, chosen.id, signal) : listCard(context, chosen.sort, signal)));
  }

  /** @param {Partial<typeof chosen>} changes */
  function change(changes) {
    Object.assign(chosen, changes);
    remember(changes);
    load();
  }

  load();
  return [
    h('div', { class: 'row toolbar' }, listingSwitch, nodeSearch({ context, title: 'Find a node', value: chosen.id, onPick: (id) => change({ id }) }).element),
    results.element,
  ];
}

/** @param {Context} context @param {Listing} listing @param {AbortSignal} signal */
async function listCard(context, listing, signal) {
  const query = { sort: listing === 'all' ? undefined : listing, ...context.basis };
  const note = h('p', { class: 'caption' });
  /** A page's note covers the pages before it too. @param {{limit: number, cursor?: string}} page */
  async function fetchPage(page) {
    const list = await context.api(signal).nodes({ ...query, ...page });
    note.textContent = list.note ? sentence(list.note) : '';
    note.hidden = !list.note;
    return { ...list, rows: list.nodes };
  }
  const first = await fetchPage({ limit: firstRows });
  return card(listingTitles[listing], describeListing(context, listing),
    pagedList(first, fetchPage, (nodes) => nodesTable(context, listing, nodes, true)),
    note,
    first.rows.length > 0 && csvOffer(context, query.sort ?? 'nodes', '/nodes', { ...query, all: true }, 'The file holds the whole list.'));
}
