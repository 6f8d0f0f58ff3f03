// What an address shows when it leads nowhere.

import { homeAddress } from '../ui/address.js';
import { h } from '../ui/dom.js';

/** @param {string} [why] */
export const notFound = (why = 'There is nothing at this address.') =>
  h('div', { class: 'welcome stack' }, h('h1', {}, 'Not found'), h('p', { class: 'lead' }, `${why} `, h('a', { href: homeAddress }, 'See the networks'), '.'));
