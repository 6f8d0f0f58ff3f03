// Shows how the server read some files, or why it would not.

/** @import { Problem } from '../../api/http.js' */
/** @import { FileReading, Import } from '../../api/types.js' */
/** @import { Options } from './options.js' */
import { button, h } from '../../ui/dom.js';
import { count, counted, sentence } from '../../ui/format.js';
import { facts, notice } from '../../ui/parts.js';

/** @param {Import} result @param {Options} options */
export function describeReading({ reading, summary }, options) {
  const [file] = reading.files;
  const from = { files: 'one for each file', step_column: 'by the step column', windows: `in windows of ${reading.window}` }[reading.steps_from];
  const span = summary.steps > 1 ? `: ${summary.first_label} to ${summary.last_label}` : '';
  const fewest = summary.min_edges < summary.max_edges ? `${count(summary.min_edges)} to ` : '';
  const embedded = reading.files.filter((each) => each.embedding).length;
  /** @type {[string, string | undefined | 0][]} */
  const entries = [
    ['Format', format(file)],
    ['Columns', file.columns.map(({ name, role }) => (name && name !== role ? `${role} (“${name}”)` : role)).join(', ')],
    ['Rows', count(reading.rows)],
    ['Times', [reading.time_format, reading.time_zone].filter(Boolean).join(', ')],
    ['Steps', `${count(summary.steps)}, ${from}${span}`],
    ['Size', `${counted(summary.nodes, 'node')} in all, ${fewest}${counted(summary.max_edges, 'link')} a step`],
    ['Coordinates', embedded && `supplied for ${counted(embedded, 'step')}`],
  ];
  const suggestions = (reading.suggested_settings ?? []).map(({ name, reason }) => `${reason}; consider ${name}=true`);
  return [
    facts(entries.flatMap(([term, value]) => (value ? [[term, value]] : [])), 'pairs'),
    ...[...reading.notes, ...suggestions].map((note) => {
      const offers = remedies(note, options);
      return offers ? notice('warning', sentence(note), offers) : h('p', { class: 'caption' }, sentence(note));
    }),
  ];
}

/** @param {Problem} refusal @param {Options} options */
export const describeRefusal = (refusal, options) => notice('bad', sentence(refusal.message), remedies(refusal.message, options));

/** @param {FileReading} file */
const format = ({ format: name, compression, encoding, separator, header_line }) => {
  const header = header_line ? `header on line ${header_line}` : '';
  return [compression, ...(name ? [name, header] : [encoding, `separated by ${separator}`, header || 'no header'])].filter(Boolean).join(', ');
};

/**
 * Makes a button of each option=value, or several joined by &, that a message proposes. Text from the file is quoted there, and is passed over.
 * @param {string} message @param {Options} options
 */
function remedies(message, options) {
  const proposed = [...message.replace(/"(\\.|[^"\\])*"/g, '').matchAll(/(?<![\w=,&])([a-z_]+)=([^\s;]*[^\s;,.)])/g)].filter(([, name]) => options.has(name));
  return proposed.length > 0 && h('div', { class: 'row' }, proposed.map(([text]) => button(['Use ', h('code', {}, text)], () => options.set(parseOptions(text)))));
}

/** @param {string} text as in window=week&columns=source=From,target=To */
const parseOptions = (text) => text.split(/&(?=[a-z_]+=)/).map((option) => option.split(/=(.*)/).slice(0, 2));
