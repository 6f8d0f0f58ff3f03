// Shows how the server read some files, or why it would not.

/** @import { Problem } from '../../api/http.js' */
/** @import { FileReading, Import } from '../../api/types.js' */
/** @import { Options } from './options.js' */
import { button, h } from '../../ui/dom.js';
import { count, counted, sentence } from '../../ui/format.js';
import { facts, notice } from '../../ui/parts.js';

/** @param {Import} result @param {Options} options */
export function describeReading({ reading, steps }, options) {
  const [file] = reading.files;
  const from = { files: 'one for each file', step_column: 'by the step column', windows: `in windows of ${reading.window}` }[reading.steps_from];
  const span = steps.length > 1 ? `: ${steps[0].label} to ${steps[steps.length - 1].label}` : '';
  const embedded = reading.files.filter((each) => each.embedding).length;
  /** @type {[string, string | undefined | 0][]} */
  const entries = [
    ['Format', format(file)],
    ['Columns', (file.columns ?? []).map(({ name, role }) => (name && name !== role ? `${role} (“${name}”)` : role)).join(', ')],
    ['Rows', count(reading.rows)],
    ['Times', [reading.time_format, reading.time_zone].filter(Boolean).join(', ')],
    ['Steps', `${count(steps.length)}, ${from}${span}`],
    ['Each step', `${range(steps.map((step) => step.nodes), 'node')}, ${range(steps.map((step) => step.edges), 'link')}`],
    ['Coordinates', embedded && `supplied for ${counted(embedded, 'step')}`],
  ];
  return [
    facts(entries.flatMap(([term, value]) => (value ? [[term, value]] : [])), 'pairs'),
    ...reading.notes.map((note) => {
      const offers = remedies(note, options);
      return offers ? notice('warning', sentence(note), offers) : h('p', { class: 'caption' }, sentence(note));
    }),
  ];
}

/** @param {Problem} refusal @param {Options} options */
export const describeRefusal = (refusal, options) => notice('bad', sentence(refusal.message), remedies(refusal.message, options));

/** @param {FileReading} file */
const format = ({ compression, encoding, separator, header_line }) =>
  [compression, encoding, `separated by ${separator}`, header_line ? `header on line ${header_line}` : 'no header'].filter(Boolean).join(', ');

/** @param {number[]} counts @param {string} noun */
function range(counts, noun) {
  const sorted = counts.toSorted((a, b) => a - b);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  return low < high ? `${count(low)} to ${counted(high, noun)}` : counted(high, noun);
}

/**
 * Makes a button of each option=value that a message proposes. Text from the file is quoted there, and is passed over.
 * @param {string} message @param {Options} options
 */
function remedies(message, options) {
  const proposed = [...message.replace(/"(\\.|[^"\\])*"/g, '').matchAll(/(?<![\w=,])([a-z_]+)=([^\s;]*[^\s;,.)])/g)].filter(([, name]) => options.has(name));
  return proposed.length > 0 && h('div', { class: 'row' }, proposed.map(([text, name, value]) => button(['Use ', h('code', {}, text)], () => options.set(name, value))));
}
