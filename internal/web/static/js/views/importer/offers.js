// The server proposes options in its messages, as in "window=week". This turns them into plain words and buttons.

/** @import { Options } from './options.js' */
import { withPlainDates } from '../../ui/calendar.js';
import { button, h } from '../../ui/dom.js';
import { sentence } from '../../ui/format.js';

/** Text from the file, which is quoted and proposes nothing; or options with their values, joined by &; or an option's name alone. */
const mention = /"(?:\\.|[^"\\])*"|(?<![\w=,&])([a-z_]+)(=[^\s;]*[^\s;,.)])?/g;

/** @typedef {[name: string, value: string][]} Proposal options that go together */

/** @param {string} text as in window=week&columns=source=From,target=To @returns {Proposal} */
const parse = (text) => text.split(/&(?=[a-z_]+=)/).map((option) => [option.slice(0, option.indexOf('=')), option.slice(option.indexOf('=') + 1)]);

/** @param {string} message @param {Options} options */
export const proposalsIn = (message, options) =>
  [...message.matchAll(mention)].filter(([, name, value]) => value && options.has(name)).map(([text]) => parse(text));

/** A message in the words of the form. @param {string} message @param {Options} options */
export function inPlainWords(message, options) {
  const told = withPlainDates(message).replace(/; [a-z_]+=true [^;"]*$/, ''); // the button says as much
  return sentence(told.replace(mention, (text, name, value) => {
    if (!options.has(name)) return text;
    if (value) return `“${options.describe(parse(text))}”`;
    return name.includes('_') ? `“${options.titleOf(name)}”` : text;
  }).replace(/\bgive (?=“)/g, 'choose '));
}

/** @param {Proposal[]} proposals @param {Options} options */
export const offerButtons = (proposals, options) =>
  proposals.length > 0 && h('div', { class: 'row' }, proposals.map((proposal) => button(options.describe(proposal), () => options.accept(proposal))));
