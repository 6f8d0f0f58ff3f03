// What the long lists share: further pages, and the same list as CSV.

/** @import { Query } from '../api/http.js' */
/** @import { Content } from '../ui/dom.js' */
/** @import { Context } from './context.js' */
import { networkPath } from '../api/client.js';
import { absoluteAddress } from '../api/http.js';
import { token } from '../api/token.js';
import { actionButton } from '../ui/async.js';
import { copyButton, csvButton } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';

export const firstRows = 20;
const moreRows = 100;

/**
 * A list that grows by a page at each press of a button.
 * @template Row
 * @param {{rows: Row[], next: string | null}} first
 * @param {(page: {cursor: string, limit: number}) => Promise<{rows: Row[], next: string | null}>} fetchPage
 * @param {(rows: Row[], complete: boolean) => Content} draw
 */
export function pagedList({ rows, next }, fetchPage, draw) {
  const list = h('div', { class: 'stack', tabindex: -1 }, draw(rows, !next));
  const more = actionButton('Show more', async () => {
    const page = await fetchPage({ cursor: next ?? '', limit: moreRows });
    [rows, next] = [[...rows, ...page.rows], page.next];
    fill(list, draw(rows, !next));
    more.hidden = !next;
    if (!next) list.focus({ preventScroll: true });
  });
  more.hidden = !next;
  return [list, more];
}

/** Says where a file of pairs has the chance that the page shows. @param {boolean} ofEnding */
export const csvColumn = (ofEnding) => `The chance shown here is its column ${ofEnding ? 'probability_ending' : 'probability_within'}.`;

/**
 * Offers a list as a file, and as an address for scripts.
 * @param {Context} context @param {string} title for the file's name @param {string} route @param {Query} query
 * @param {string} extent says which rows the file holds
 */
export function csvOffer({ network, api }, title, route, query, extent) {
  const address = absoluteAddress(networkPath(network.name, route), { ...query, format: 'csv' });
  return h('footer', { class: 'export' },
    h('p', { class: 'caption' }, `${extent} This address gives the same file to a spreadsheet or to pandas.read_csv${token() ? ', if you send your token with it' : ''}.`),
    h('pre', {}, address),
    h('div', { class: 'row' }, csvButton(`${network.name}-${title}.csv`, () => api().csv(route, query)), copyButton('Copy address', address)));
}
