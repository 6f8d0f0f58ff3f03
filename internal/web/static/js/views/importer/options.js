// The options that say how files are read. Each is named as the import route's parameter.

/** @import { SettingsRequest } from '../../api/types.js' */
/** @import { Proposal } from './offers.js' */
import { choice, field } from '../../ui/controls.js';
import { h } from '../../ui/dom.js';

/** @typedef {{name: string, title: string, hint?: string, example?: string, among?: Record<string, string>, offer?: (value: string) => string}} Option */

/** @type {Option[]} */
const usual = [
  { name: 'window', title: 'Length of a step', example: 'None', hint: 'Such as day, week, month, 6h or 14d', offer: (value) => `One step ${/^\d/.test(value) ? 'every' : 'for each'} ${value}` },
  { name: 'columns', title: 'Columns', hint: 'In order, such as source,target,-,time', offer: (value) => `Read the columns as ${value.replaceAll('=', ': ').replaceAll(',', ', ')}` },
];

/** @type {Option[]} */
const rare = [
  { name: 'date_order', title: 'Date order', among: { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' } },
  {
    name: 'time_unit',
    title: 'Unit of numeric times',
    among: { s: 'Seconds', ms: 'Milliseconds', us: 'Microseconds', ns: 'Nanoseconds', m: 'Minutes', h: 'Hours', d: 'Days', year: 'Years', excel: 'Spreadsheet dates', yyyymmdd: 'YYYYMMDD' },
  },
  { name: 'time_zone', title: 'Time zone', example: 'UTC' },
  { name: 'start', title: 'The first step begins', example: 'At the first event' },
  { name: 'header', title: 'Header', among: { yes: 'The file has one', no: 'The file has none' } },
  { name: 'skip_lines', title: 'Lines to skip', example: '0' },
  { name: 'separator', title: 'Separator' },
  { name: 'encoding', title: 'Encoding' },
  { name: 'sheet', title: 'Sheet of a workbook', offer: (value) => `Read sheet ${value}` },
  { name: 'split', title: 'Separator of ends in a cell' },
  { name: 'comments', title: 'Lines that start with # or %', among: { none: 'Are rows' } },
];

/** These change how files are read, and are also settings of the network that they make. */
const edgeSettings = [
  { name: 'directed', title: 'Directed', offer: () => 'Keep the direction of links', hint: 'A link leads from its source to its target: who writes to whom.' },
  { name: 'weighted', title: 'Weighted', offer: () => 'Keep the weights', hint: 'Links weigh what a column says, or else the count of their rows.' },
  { name: 'bipartite', title: 'Two-sided', offer: () => 'Keep the two sides apart', hint: 'Sources and targets are two kinds of node, such as users and films, and are named left:ID and right:ID.' },
];

const switches = [
  { name: 'cumulative', title: 'Keep links once they appear', hint: 'Each step also holds the links of all earlier ones.' },
  { name: 'hold_back', title: 'Leave out an unfinished last step', hint: 'It has too few links if the log ends before it does.' },
  { name: 'skip_zero', title: 'Skip rows that say “no link”', hint: 'Those whose value is 0 or NA.' },
  { name: 'skip_incomplete', title: 'Skip rows that lack an end', hint: 'Otherwise the file is refused.' },
  { name: 'legacy', title: 'Read as the first release did', hint: 'To continue a network that it imported.' },
  { name: 'allow_gap', title: 'Allow a gap in time', hint: 'Between the network’s last step and the first new one.' },
  { name: 'keep_gaps', title: 'Keep long gaps', hint: 'Accepts a long run of empty steps.' },
];

/** @type {Map<string, Option>} */
const byName = new Map([...usual, ...rare, ...edgeSettings, ...switches].map((option) => [option.name, option]));

/** Names an option and its value as a button would. @param {[name: string, value: string]} setting */
function describe([name, value]) {
  const { title = name, among, offer } = byName.get(name) ?? {};
  return offer?.(value) ?? (value === 'true' ? title : `${title}: ${among?.[value]?.toLowerCase() ?? value}`);
}

/** @typedef {ReturnType<typeof optionsForm>} Options */

/** @param {() => void} onChange */
export function optionsForm(onChange) {
  /** @type {Map<string, HTMLInputElement | HTMLSelectElement>} */
  const controls = new Map();

  /** @param {Option} option */
  function setting({ name, title, hint, among, example = 'Automatic' }) {
    const control = among
      ? h('select', { name }, Object.entries({ '': example, ...among }).map(([value, label]) => h('option', { value }, label)))
      : h('input', { name, type: 'text', placeholder: example, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false' });
    controls.set(name, control);
    return field(title, control, hint);
  }

  /** @param {{name: string, title: string, hint: string}} option */
  function toggle({ name, title, hint }) {
    const box = h('input', { name, type: 'checkbox' });
    controls.set(name, box);
    return choice(title, box, hint);
  }

  const more = h('details', {}, h('summary', {}, 'More options'), h('div', { class: 'fields' }, rare.map(setting), switches.map(toggle)));
  const element = h('div', { class: 'stack' }, h('div', { class: 'fields' }, usual.map(setting)), edgeSettings.map(toggle), more);

  const values = () => Object.fromEntries([...controls].map(([name, control]) => [name, isSwitch(control) ? control.checked : control.value.trim()]));
  let reported = JSON.stringify(values());
  function changed() {
    if (reported === JSON.stringify(values())) return;
    reported = JSON.stringify(values());
    onChange();
  }

  element.addEventListener('change', changed);
  element.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault(); // reads the files again, rather than import what nobody has seen
    changed();
  });

  /** Fills in a proposal, where the user can see and change it. @param {Proposal} proposal */
  function preset(proposal) {
    for (const [name, value] of proposal) {
      const control = controls.get(name);
      if (!control) continue;
      if (isSwitch(control)) control.checked = value === 'true';
      else control.value = value;
      more.open ||= more.contains(control);
    }
    reported = JSON.stringify(values());
  }

  return {
    element,
    values,
    /** @returns {SettingsRequest} those that are switched on */
    settings: () => Object.fromEntries(edgeSettings.filter(({ name }) => values()[name]).map(({ name }) => [name, true])),
    /** @param {string} name */
    has: (name) => controls.has(name),
    /** @param {string} name */
    titleOf: (name) => byName.get(name)?.title,
    /** @param {Proposal} proposal */
    describe: (proposal) => proposal.map(describe).join(' · '),
    preset,
    /** Takes up a proposal that the user has chosen, and reads the files again. @param {Proposal} proposal */
    accept(proposal) {
      preset(proposal);
      controls.get(proposal[0][0])?.focus();
      onChange();
    },
  };
}

/** @param {HTMLElement} control @returns {control is HTMLInputElement & {type: 'checkbox'}} */
const isSwitch = (control) => control instanceof HTMLInputElement && control.type === 'checkbox';
