// Every step's report, and the network's settings.

/** @import { Network, Report } from '../api/types.js' */
/** @import { Column } from '../ui/parts.js' */
import { networkAPI } from '../api/client.js';
import { homeAddress, networkAddress } from '../ui/address.js';
import { actionButton, loaded } from '../ui/async.js';
import { csvButton } from '../ui/controls.js';
import { button, fill, h } from '../ui/dom.js';
import { count, counted, labelOf, percent, sentence } from '../ui/format.js';
import { badge, card, empty, facts, table } from '../ui/parts.js';
import { switchButton } from './switch-model.js';

const firstRows = 15;
const moreRows = 500;

/** @param {Network} network @param {URLSearchParams} _ @param {AbortSignal} signal */
export function stepsView(network, _, signal) {
  const api = networkAPI(network.name, signal);
  const { model } = network.relearning?.settings ?? network.settings;
  return [
    card('Steps', 'Newest first. Skill is how much better than the baseline the step was forecast.',
      loaded(signal, async () => stepsTable(network.name, (await api.reports()).reverse(), signal))),
    card('Settings', ['Changing them computes the stored steps again. ', h('code', {}, `linkcast set ${network.name}`), ' changes any but directed, weighted and bipartite.'],
      facts(Object.entries(network.settings).map(([name, value]) => [name, h('code', {}, typeof value === 'string' ? value : JSON.stringify(value))])),
      h('div', { class: 'row' }, switchButton(network, model === 'adaptive' ? 'closed_form' : 'adaptive', signal), actionButton('Delete this network', async () => {
        if (!confirm(`Delete ${network.name} with its ${counted(network.last_step, 'step')}? This cannot be undone.`)) return;
        await api.remove();
        location.hash = homeAddress;
      }, 'danger'))),
  ];
}

/** @param {string} network @param {Report[]} reports @param {AbortSignal} signal */
function stepsTable(network, reports, signal) {
  if (!reports.length) return empty('There are no steps yet.');
  let shown = firstRows;
  const draw = () => table('Steps', reports.slice(0, shown), columns(network, reports));
  const rows = h('div', {}, draw());
  const more = button('Show earlier steps', () => {
    shown += moreRows;
    more.hidden = shown >= reports.length;
    fill(rows, draw());
  }, { hidden: shown >= reports.length });
  return [rows, h('div', { class: 'row' }, more, csvButton(() => `${network}-steps.csv`, () => networkAPI(network, signal).csv('/snapshots')))];
}

/** @param {string} network @param {Report[]} reports @returns {Column<Report>[]} */
const columns = (network, reports) => [
  { title: 'Step', style: 'number rank', cell: (r) => (r.status === 'ready' ? h('a', { href: networkAddress(network, '', { step: r.step }) }, String(r.step)) : String(r.step)) },
  ...(reports.some(labelOf) ? [{ title: 'Label', style: 'label', cell: labelOf }] : []),
  { title: 'Nodes', style: 'number', cell: (r) => count(r.nodes) },
  { title: 'Links', style: 'number', cell: (r) => count(r.edges) },
  { title: 'New', style: 'number optional', cell: (r) => r.changes && count(r.changes.links_new) },
  { title: 'Returned', style: 'number optional', cell: (r) => r.changes && count(r.changes.links_returning) },
  { title: 'Ended', style: 'number optional', cell: (r) => r.changes && count(r.changes.links_ended) },
  { title: 'Skill', style: 'number', cell: (r) => r.score && percent(r.score.skill) },
  ...(reports.some((r) => r.weight) ? [{ title: 'Weights in their interval', style: 'number optional', cell: coverage }] : []),
  ...(reports.some(hasNotes) ? [{ title: 'Notes', style: 'notes', cell: notes }] : []),
];

/** @param {Report} report */
const coverage = ({ weight }) => weight && weight.links > 0 && percent(weight.coverage);

/** @param {Report} report */
const hasNotes = ({ status, warnings }) => status !== 'ready' || warnings.length > 0;

/** @param {Report} report */
function notes({ status, failure, warnings, surprise }) {
  if (status === 'pending') return badge('Pending', 'info');
  const messages = failure ? [failure, ...warnings] : warnings;
  const title = failure ? badge('Failed', 'bad') : surprise?.surprising ? badge('Surprising', 'warning') : counted(messages.length, 'note');
  return messages.length > 0 && h('details', {}, h('summary', {}, title), messages.map((message) => h('p', { class: 'caption' }, sentence(message))));
}
