// What each step held and how well it had been forecast.

/** @import { Report } from '../api/types.js' */
/** @import { Column } from '../ui/parts.js' */
/** @import { Context } from './context.js' */
import { homeAddress, networkAddress } from '../ui/address.js';
import { actionButton } from '../ui/async.js';
import { csvButton } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { count, counted, percent, sentence } from '../ui/format.js';
import { badge, card, empty, table } from '../ui/parts.js';
import { firstRows, pagedList } from './lists.js';
import { droppedNote, geometryNote, isSuspect, notesOf, takeBackButton } from './warnings.js';

/** @param {Context} context */
export function stepsView(context) {
  const { network, calendar, api } = context;
  return [
    card('Steps', 'Each step is one snapshot of the network, and the newest comes first. Skill is the share of a simple baseline’s error that the forecasts for the step avoided.',
      network.last_step ? stepsList(context) : empty('There are no steps yet.')),
    card('Undo or delete', 'Taking a step back restores the forecasts as they were before it.',
      h('div', { class: 'row' },
        network.last_step > 0 && takeBackButton(context, `Take back ${calendar.the(network.last_step)}`, network.last_step),
        actionButton('Delete this network', async () => {
          if (!confirm(`Delete ${network.name} with its ${counted(network.last_step, 'step')}? This cannot be undone.`)) return;
          await api().remove();
          location.hash = homeAddress;
        }, 'danger'))),
  ];
}

/** @param {Context} context */
function stepsList(context) {
  const reports = context.reports.toReversed();
  /** @param {number} from @param {number} limit */
  const page = (from, limit) => ({ rows: reports.slice(from, from + limit), next: from + limit < reports.length ? String(from + limit) : null });
  const remarks = [
    reports.some(hasUnforecastLinks) && 'A pair has no forecast until its two nodes have been present together, so some new links had none. The record counts only those that did.',
    reports.some((r) => r.weight) && 'The range that is forecast for a link’s weight should hold the true weight 8 times in 10.',
    geometryNote(context),
    droppedNote(context),
  ];
  return [
    h('ul', { class: 'remarks caption' }, remarks.map((remark) => remark && h('li', {}, remark))),
    ...pagedList(page(0, firstRows), async ({ cursor, limit }) => page(Number(cursor), limit), (rows) => table('Steps', rows, columns(context), notes)),
    h('footer', { class: 'export' }, h('span', { class: 'caption' }, 'The file holds every step.'), csvButton(`${context.network.name}-steps.csv`, () => context.api().stepsCSV())),
  ];
}

/** @param {Report} report */
const hasUnforecastLinks = ({ changes, score }) => changes !== undefined && score !== null && changes.links_new !== score.observed_new_links;

/** @param {Context} context @returns {Column<Report>[]} */
function columns({ network, calendar, reports }) {
  /** @param {Report} report */
  const name = ({ step, status }) =>
    (status === 'ready' ? h('a', { href: networkAddress(network.name, '', { as_of: step < network.step && step }) }, calendar.title(step)) : calendar.title(step));
  /** @type {(Column<Report> | false)[]} */
  const all = [
    reports.some((r) => r.start) && { title: '#', style: 'number snug muted optional', cell: (r) => String(r.step) },
    { title: 'Step', style: 'step', cell: (r) => [name(r), ' ', state(r)] },
    { title: 'Nodes', style: 'number', cell: (r) => count(r.nodes) },
    { title: 'Links', style: 'number', cell: (r) => count(r.edges) },
    { title: 'New', style: 'number optional', cell: (r) => r.changes && count(r.changes.links_new) },
    reports.some(hasUnforecastLinks) && { title: 'New that had a forecast', style: 'number optional', cell: (r) => r.score && count(r.score.observed_new_links) },
    { title: 'Returned', style: 'number optional', cell: (r) => r.changes && count(r.changes.links_returning) },
    { title: 'Ended', style: 'number optional', cell: (r) => r.changes && count(r.changes.links_ended) },
    { title: 'Skill', style: 'number', cell: (r) => r.score && percent(r.score.skill) },
    reports.some((r) => r.weight) && { title: 'Weights in their range', style: 'number optional', cell: ({ weight }) => weight && weight.links > 0 && percent(weight.coverage) },
  ];
  return all.filter((column) => column !== false);
}

/** @param {Report} report */
function state(report) {
  if (report.status === 'pending') return badge('Pending', 'info');
  if (report.status === 'failed') return badge('Failed', 'bad');
  return isSuspect(report) && badge('Suspect', 'warning');
}

/** @param {Report} report */
const notes = (report) => [...(report.failure ? [sentence(report.failure)] : []), ...notesOf(report)].join(' ');
