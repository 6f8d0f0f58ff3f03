// The page's addresses. They are fragments, so node ids in them never reach a log.

/** @import { Query } from '../api/http.js' */
import { queryString } from '../api/http.js';

export const homeAddress = '#/';
export const referenceAddress = '#/api';

/** @param {string} name @param {string} [tab] @param {Query} [query] */
export const networkAddress = (name, tab = '', query = {}) => `#/networks/${encodeURIComponent(name)}${tab && `/${tab}`}${queryString(query)}`;

/** The parts of the current address. Network names need no decoding. */
export function currentAddress() {
  const [path, ...query] = location.hash.slice(1).split('?');
  return { path: path.split('/').filter(Boolean), query: new URLSearchParams(query.join('?')) };
}

/**
 * Notes a view's state in the address, without drawing the view again.
 * @param {Query} changes
 */
export function remember(changes) {
  const { path, query } = currentAddress();
  history.replaceState(null, '', `#/${path.join('/')}${queryString({ ...Object.fromEntries(query), ...changes })}`);
}

/** Draws the current address again, from fresh answers. */
export const reload = () => dispatchEvent(new HashChangeEvent('hashchange'));

/**
 * Reads a value from an address, which anyone may have edited.
 * @template {string | number} V
 * @param {string | null} text @param {readonly V[]} allowed the first is the default
 */
export const oneOf = (text, allowed) => allowed.find((value) => String(value) === text) ?? allowed[0];
