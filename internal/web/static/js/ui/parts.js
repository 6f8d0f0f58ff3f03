// Small pieces that several views show.

/** @import { Content } from './dom.js' */
import { h, styled } from './dom.js';
import { chance, mailParts } from './format.js';

/** A node's id, kept from reordering the text around it. A mail address wraps before its domain first. @param {string} id */
export const nodeName = (id) => h('bdi', { class: 'node', title: id }, mailParts(id)?.map((part) => h('span', {}, part)) ?? id);

/**
 * A pair's ids, with an arrow between them where the link has a direction. They take a line each where they do not fit on one.
 * @param {{source: string, target: string, probability_either?: number}} answer @param {(id: string) => Content} [name]
 */
export const pairName = ({ source, target, probability_either }, name = nodeName) => h('span', { class: 'pair-name' },
  name(source), h('span', { class: 'partner' }, h('span', { class: 'sign' }, probability_either === undefined ? ' – ' : ' → '), name(target)));

/** @param {string} title @param {Content} caption @param {Content[]} content */
export const card = (title, caption, ...content) =>
  h('section', { class: 'card' }, h('header', {}, h('h2', {}, title), caption && h('p', { class: 'caption' }, caption)), ...content);

/** @param {string} tone info, warning or bad, and any other class @param {Content} text @param {Content} [actions] */
export const notice = (tone, text, actions) =>
  h('div', { class: `notice ${tone}`, role: tone === 'bad' ? 'alert' : undefined }, h('div', { class: 'text' }, text), actions);

/** @param {Content} text */
export const empty = (text) => h('p', { class: 'empty' }, text);

/** @param {string} text @param {string} [tone] */
export const badge = (text, tone = '') => h('span', { class: `badge ${tone}` }, text);

/** Names a colour. @param {string} tone a class that sets the colour @param {Content} label @param {string} [shape] */
export const key = (tone, label, shape = 'line') => h('span', { class: 'key' }, h('span', { class: `swatch ${shape} ${tone}` }), label);

/** A probability as a number and as a bar. Every bar is full at 100%, so that any two can be compared. @param {number} p @param {string} tone */
export const gauge = (p, tone) =>
  h('span', { class: 'gauge' }, h('span', { class: `bar ${tone}` }, styled(h('span'), { width: `${100 * p}%` })), h('data', { value: p }, chance(p)));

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
 * @param {(row: Row) => string} [noteOf] a text to stand under a row, across all columns
 */
export function table(name, rows, columns, noteOf) {
  /** @param {Row} row @param {number} index */
  function lines(row, index) {
    const note = noteOf?.(row);
    return [
      h('tr', {}, columns.map(({ cell, style }) => h('td', { class: style }, cell(row, index)))),
      note && h('tr', { class: 'note' }, h('td', { colspan: columns.length, class: 'caption' }, note)),
    ];
  }
  return h('div', { class: 'scroller', role: 'group', 'aria-label': name, tabindex: 0 },
    h('table', {},
      h('thead', {}, h('tr', {}, columns.map(({ title, style }) => h('th', { scope: 'col', class: style }, title)))),
      h('tbody', {}, rows.flatMap(lines))));
}
