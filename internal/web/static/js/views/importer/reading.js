// Shows how the server read some files, or why it would not.

/** @import { Problem } from '../../api/http.js' */
/** @import { FileReading, Import } from '../../api/types.js' */
/** @import { Options } from './options.js' */
import { Calendar } from '../../ui/calendar.js';
import { h } from '../../ui/dom.js';
import { count, counted, sentence } from '../../ui/format.js';
import { facts, notice } from '../../ui/parts.js';
import { inPlainWords, offerButtons, proposalsIn } from './offers.js';

/** @param {Import} result @param {Options} options */
export function describeReading({ reading, summary, steps }, options) {
  const [file] = reading.files;
  const calendar = new Calendar(steps);
  const [first, last] = [steps[0].step, steps[steps.length - 1].step];
  const span = reading.steps_from === 'windows'
    ? `from ${calendar.the(first)} to ${calendar.the(last)}`
    : `${reading.steps_from === 'files' ? 'one for each file' : 'by the step column'}${last > first ? `: ${summary.first_label} to ${summary.last_label}` : ''}`;
  const fewest = summary.min_edges < summary.max_edges ? `${count(summary.min_edges)} to ` : '';
  const embedded = reading.files.filter((each) => each.embedding).length;
  /** @type {[string, string | undefined | 0][]} */
  const entries = [
    ['Format', format(file)],
    ['Columns', file.columns.map(({ name, role }) => (name && name !== role ? `${role} (“${name}”)` : role)).join(', ')],
    ['Rows', count(reading.rows)],
    ['Times', [reading.time_format, reading.time_zone].filter(Boolean).join(', ')],
    ['Steps', `${calendar.span(summary.steps)}, ${span}`],
    ['Size', `${counted(summary.nodes, 'node')} in all, ${fewest}${counted(summary.max_edges, 'link')} a step`],
    ['Coordinates', embedded && `supplied for ${counted(embedded, 'step')}`],
  ];
  const suggestions = (reading.suggested_settings ?? []).map(({ name, reason }) => notice('info', sentence(reason), offerButtons([[[name, 'true']]], options)));
  const notes = reading.notes.map((note) => {
    const offers = offerButtons(proposalsIn(note, options), options);
    return offers ? notice('warning', inPlainWords(note, options), offers) : h('p', { class: 'caption' }, inPlainWords(note, options));
  });
  return [facts(entries.flatMap(([term, value]) => (value ? [[term, value]] : [])), 'pairs'), ...notes, ...suggestions];
}

/** @param {Problem} refusal @param {Options} options */
export const describeRefusal = ({ message }, options) => notice('bad', inPlainWords(message, options), offerButtons(proposalsIn(message, options), options));

/** @param {FileReading} file */
const format = ({ format: name, compression, encoding, separator, header_line }) => {
  const header = header_line ? `header on line ${header_line}` : '';
  return [compression, ...(name ? [name, header] : [encoding, `separated by ${separator}`, header || 'no header'])].filter(Boolean).join(', ');
};
