// Small pieces that several views show.

/** @import { Content } from './dom.js' */
import { h, styled } from './dom.js';

/** A node's id, kept from reordering the text around it. @param {string} id */
export const nodeName = (id) => h('bdi', { class: 'node', title: id }, id);

/** What stands between a pair's ids: an arrow where the link has a direction. @param {{probability_either?: number}} answer */
export const linkSign = (answer) => h('span', { class: 'muted' }, answer.probability_either === undefined ? ' – ' : ' → ');

/** @param {{source: string, target: string, probability_either?: number}} answer */
export const pairName = (answer) => h('span', { class: 'pair-name' }, nodeName(answer.source), linkSign(answer), nodeName(answer.target));

/** @param {string} title @param {Content} caption @param {Content[]} content */
export const card = (title, caption, ...content) =>
  h('section', { class: 'card' }, h('header', {}, h('h2', {}, title), caption && h('p', { class: 'caption' }, caption)), ...content);

/** @param {'info' | 'warning' | 'bad'} tone @param {Content} text @param {Content} [actions] */
export const notice = (tone, text, actions) =>
  h('div', { class: `notice ${tone}`, role: tone === 'bad' ? 'alert' : undefined }, h('p', {}, text), actions);

/** @param {Content} text */
export const empty = (text) => h('p', { class: 'empty' }, text);

/** @param {string} text @param {string} [tone] */
export const badge = (text, tone = '') => h('span', { class: `badge ${tone}` }, text);

/** Names a colour. @param {string} tone a class that sets the colour @param {Content} label @param {string} [shape] */
export const key = (tone, label, shape = 'line') => h('span', { class: 'key' }, h('span', { class: `swatch ${shape} ${tone}` }), label);

/** A bar that repeats a number beside it. @param {number} share @param {string} tone */
export const bar = (share, tone) => h('span', { class: `bar ${tone}` }, styled(h('span'), { width: `${100 * share}%` }));

/** @param {[term: string, value: Content][]} entries @param {string} [style] */
export const facts = (entries, style = 'facts') =>
  h('dl', { class: style }, entries.map(([term, value]) => h('div', {}, h('dt', {}, term), h('dd', {}, value))));

/** @param {string} text @param {number} [share] without it, the bar only shows activity */
export const progress = (text, share) =>
  h('label', { class: 'progress' }, text, h('progress', { max: 1, value: share }));

/**
 * @template Row
 * @typedef {{title: string, cell: (row: Row, index: number) => Content, style?: string}} Column
 */

/**
 * A table that scrolls sideways where it does not fit.
 * @template Row
 * @param {string} name @param {Row[]} rows @param {Column<Row>[]} columns
 */
export const table = (name, rows, columns) =>
  h('div', { class: 'scroller', role: 'group', 'aria-label': name, tabindex: 0 },
    h('table', {},
      h('thead', {}, h('tr', {}, columns.map(({ title, style }) => h('th', { scope: 'col', class: style }, title)))),
      h('tbody', {}, rows.map((row, i) => h('tr', {}, columns.map(({ cell, style }) => h('td', { class: style }, cell(row, i))))))));
