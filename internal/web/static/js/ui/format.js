// Numbers and the API's names, as people read them.

/** @import { Kind, Model, Settings } from '../api/types.js' */

const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const brief = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** @param {number} n */
export const count = (n) => whole.format(n);

/** @param {number} n 12,500 is 12.5K */
export const compact = (n) => withMinus(brief.format(n));

/** @param {number} n @param {string} noun */
export const counted = (n, noun) => `${count(n)} ${noun}${Math.round(n) === 1 ? '' : 's'}`;

/** @param {number} x @param {number} digits after the point */
export const fixed = (x, digits) => withMinus(x.toFixed(digits));

/** @param {number} x */
export const significant = (x) => withMinus(x !== 0 && Math.abs(x) < 1e-4 ? x.toExponential(2) : String(Number(x.toPrecision(3))));

/** A link's weight, whose unit may be of any size. @param {number} weight */
export const amount = (weight) => (weight >= 1e3 && weight < 1e15 ? compact(weight) : significant(weight));

/** @param {number} share of any size and sign */
export const percent = (share) => `${fixed(100 * share, 1)}%`;

/**
 * A probability, which is never rounded to impossible or to certain.
 * @param {number} p
 */
export function chance(p) {
  if (p === 0) return '0%';
  if (p === 1) return '100%';
  if (p < 1e-6) return '< 0.0001%';
  if (p > 0.9999) return '> 99.99%';
  if (p < 0.01) return `${(100 * p).toPrecision(2)}%`;
  return `${(100 * p).toFixed(p > 0.999 ? 2 : 1)}%`;
}

/** A probability that may be tiny, which is easier to grasp as "1 in 2,300". @param {number} p */
export function rarity(p) {
  if (p > 0.5 || p === 0) return chance(p);
  const odds = Number((1 / p).toPrecision(2));
  return p < 1e-9 ? '< 1 in a billion' : `1 in ${odds < 10 ? odds : count(odds)}`;
}

/** @param {number} n */
export const bytes = (n) => (n < 1e3 ? counted(n, 'byte') : n < 1e6 ? `${count(n / 1e3)} kB` : `${fixed(n / 1e6, 1)} MB`);

/**
 * Makes a sentence of one of the server's messages. A first word that may be a name keeps its case.
 * @param {string} message
 */
export const sentence = (message) => message.replace(/^[a-z](?=[a-z]*,? )/, (c) => c.toUpperCase()).replace(/(?<![.?!])$/, '.');

/** @param {string} text */
export const capitalised = (text) => text.replace(/^./, (c) => c.toUpperCase());

/** Splits a mail address into its mailbox and the rest. @param {string} id */
export const mailParts = (id) => id.match(/^([^\s@]{1,64})(@[^\s@]{1,80})$/)?.slice(1);

/** Ids as they are, or only their mailboxes if all are mail addresses at one domain. @param {string[]} ids */
export function withoutSharedDomain(ids) {
  const domain = mailParts(ids[0] ?? '')?.[1];
  return domain && ids.every((id) => mailParts(id)?.[1] === domain) ? ids.map((id) => id.slice(0, -domain.length)) : ids;
}

/** An expected number of things, with a decimal while it is small. @param {number} n */
export const roughly = (n) => (Math.abs(n) < 9.95 ? fixed(n, 1) : withMinus(count(n)));

/** A step's label, unless it only repeats the number. @param {{step: number, label: string}} of */
export const labelOf = ({ step, label }) => (label === String(step) ? '' : label.replace(/^(\d{4}-\d\d-\d\d)T([\d:]+)Z$/, '$1 $2 UTC'));

/** @param {string} number */
const withMinus = (number) => number.replace(/^-(?=[0.]*$)/, '').replace(/^-/, '−');

/** @type {Record<Model, string>} */
export const modelNames = { closed_form: 'Closed form', adaptive: 'Adaptive' };

/** What sets a network apart, for its caption. @param {Settings} settings */
export const traits = ({ model, directed, weighted, bipartite }) =>
  [directed && 'Directed', weighted && 'Weighted', bipartite && 'Two-sided', `${modelNames[model]} model`].filter(Boolean);

/** @type {Record<Kind, string>} */
export const kindNames = { new: 'New', returning: 'Returning', ending: 'Ending', any: 'All' };
