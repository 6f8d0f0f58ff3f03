// Shows a schema: its type in a few words, and its fields as a list.

/** @import { Content, Child } from '../../ui/dom.js' */
/** @import { Schema } from './openapi.js' */
import { referenceAddress } from '../../ui/address.js';
import { h } from '../../ui/dom.js';
import { count } from '../../ui/format.js';
import { referredName } from './openapi.js';

/** @param {Schema} schema @returns {Child[]} */
export function typeOf(schema) {
  return [...bareType(schema), schema.nullable && ' or null'];
}

/** @param {Schema} schema @returns {Child[]} */
function bareType({ $ref, allOf, oneOf, items, additionalProperties, enum: values, format, type }) {
  /** @param {Schema[]} parts @param {string} word */
  const joined = (parts, word) => parts.flatMap((part, i) => [i > 0 && word, ...typeOf(part)]);
  if ($ref) return [h('a', { href: referenceAddress }, referredName($ref))];
  if (allOf) return joined(allOf, ' and ');
  if (oneOf) return joined(oneOf, ' or ');
  if (items) return ['list of ', ...typeOf(items)];
  if (typeof additionalProperties === 'object') return ['map of ', ...typeOf(additionalProperties)];
  if (values) return [values.map((value) => JSON.stringify(value)).join(' | ')];
  return [format === 'binary' ? 'file' : format === 'date-time' ? 'time' : type];
}

/** @param {Schema} schema */
function limits({ minimum, exclusiveMinimum, maximum, default: usual }) {
  /** @param {number} n */
  const spell = (n) => (Number.isInteger(n) ? count(n) : n);
  return [
    minimum !== undefined && `${exclusiveMinimum ? 'above' : 'from'} ${spell(minimum)}`,
    maximum !== undefined && `up to ${spell(maximum)}`,
    usual !== undefined && `default ${JSON.stringify(usual)}`,
  ].filter(Boolean).map((limit) => `, ${limit}`);
}

/** @param {Content} name @param {Content} kind @param {Content[]} more */
export const entry = (name, kind, ...more) => h('li', {}, h('code', { class: 'name' }, name), h('div', {}, h('p', { class: 'kind' }, kind), ...more));

/** @param {string} name @param {Schema} schema @param {string} remark @param {string} [description] */
export const fieldEntry = (name, schema, remark, description = schema.description) =>
  entry(name, [...typeOf(schema), ...limits(schema), remark], description && h('p', {}, description), fieldsOf(schema));

/** The fields that a schema spells out itself; those of a named one are listed under its name. @param {Schema} schema @returns {Child} */
export function fieldsOf(schema) {
  const objects = [schema, schema.items ?? {}].flatMap((part) => [part, ...part.allOf ?? []]);
  const fields = objects.flatMap(({ properties = {}, required = [] }) =>
    Object.entries(properties).map(([name, field]) => fieldEntry(name, field, required.includes(name) ? ', required' : '')));
  return fields.length > 0 && h('ul', { class: 'entries' }, fields);
}

/** @param {unknown} example */
export const exampleOf = (example) => example !== undefined && h('pre', {}, JSON.stringify(example, null, 1).replace(/\n */g, ' '));
