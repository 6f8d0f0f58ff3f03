// The links that appeared or ended at a step although the forecasts had spoken against it.

/** @import { Answer, Change, Unexpected } from '../api/types.js' */
/** @import { Column } from '../ui/parts.js' */
/** @import { Context } from './context.js' */
import { networkAddress, oneOf, remember } from '../ui/address.js';
import { region } from '../ui/async.js';
import { segmented } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { amount, capitalised, chance, count, counted, rarity } from '../ui/format.js';
import { card, empty, pairName, table } from '../ui/parts.js';
import { csvColumn, csvOffer, firstRows, pagedList } from './lists.js';
import { rankedChance } from './ranking.js';

/** @type {readonly Change[]} */
const changes = ['appeared', 'ended'];

/** @type {Record<Change, string>} */
export const unexpectedTitles = { appeared: 'Links that appeared unexpectedly', ended: 'Links that ended unexpectedly' };

/** @param {Context} context @param {Change} kind */
export const describeUnexpected = ({ calendar, step }, kind) => `These ${kind} ${calendar.at(step)} against the longest odds.`;

/** @param {Context} context @param {Change} kind @param {{limit: number, cursor?: string}} page @param {AbortSignal} signal */
export const fetchUnexpected = ({ api, step, basis }, kind, page, signal) => api(signal).unexpected(step, { kind, model: basis.model, ...page });

/** @param {Context} context */
export function unexpectedView(context) {
  if (context.step === 1) return card('Nothing has been unexpected yet', 'The first snapshot had no forecast to contradict. This list begins with the second.');
  const results = region(context.signal);
  /** @param {Change} kind */
  const show = (kind) => results.show((signal) => listCard(context, kind, signal));
  const chosen = oneOf(context.query.get('kind'), changes);
  show(chosen);
  return [
    segmented('Kind of change', changes, capitalised, chosen, (kind) => {
      remember({ kind });
      show(kind);
    }),
    results.element,
  ];
}

/** @param {Context} context @param {Change} kind @param {AbortSignal} signal */
async function listCard(context, kind, signal) {
  /** @param {{limit: number, cursor?: string}} page */
  const fetchPage = (page) => fetchUnexpected(context, kind, page, signal).then((list) => ({ ...list, rows: list.results }));
  const first = await fetchPage({ limit: firstRows });
  return card(unexpectedTitles[kind], `${describeUnexpected(context, kind)} ${extent(first)}`,
    pagedList(first, fetchPage, (rows) => unexpectedTable(context, kind, rows, true)),
    first.total > 0 && csvOffer(context, kind, `/snapshots/${context.step}/unexpected`, { kind, model: context.basis.model, all: true }, `The file holds the whole list. ${csvColumn(kind === 'ended')}`));
}

/** What a link that appeared weighed, or one that ended before it did. @param {Answer} answer */
function weightOf({ outcome_weight, last_weight }) {
  const weight = outcome_weight ?? last_weight;
  return weight !== undefined && h('data', { value: weight }, amount(weight));
}

/** @param {Unexpected} list */
const extent = ({ total, without_forecast }) => [
  total > 0 && `The whole list has ${counted(total, 'link')}.`,
  without_forecast > 0 && `It leaves out ${counted(without_forecast, 'link')} that had no forecast, because a node was seen for the first time.`,
].filter(Boolean).join(' ');

/** @param {Context} context @param {Change} kind @param {Answer[]} rows @param {boolean} [detailed] */
export function unexpectedTable({ network, step, basis }, kind, rows, detailed = false) {
  if (!rows.length) return empty(`No link with a forecast ${kind}.`);
  const spell = rankedChance(rows[0]) < 0.01 ? rarity : chance; // one way for the whole list
  /** The forecast that the change contradicted. @param {Answer} answer */
  const forecastAddress = ({ source, target }) => networkAddress(network.name, 'pair', { source, target, ...basis, as_of: step - 1 });
  /** @type {(Column<Answer> | false)[]} */
  const columns = [
    detailed && { title: '#', style: 'number snug muted optional', cell: (_, i) => count(i + 1) },
    { title: 'Pair', cell: (answer) => h('a', { href: forecastAddress(answer) }, pairName(answer)) },
    detailed && kind === 'appeared' && { title: 'Before that', style: 'muted whole optional', cell: ({ history }) => (history === 'lapsed' ? 'Had been linked' : 'Never linked') },
    detailed && kind === 'ended' && rows.some(({ absent }) => absent) && { title: 'Remark', style: 'muted whole optional', cell: ({ absent }) => absent && 'A node left' },
    network.settings.weighted && { title: kind === 'ended' ? 'Last weight' : 'Weight', style: `number ${detailed ? '' : 'optional'}`, cell: weightOf },
    { title: `Chance of ${kind === 'ended' ? 'ending' : 'appearing'}`, style: 'number strong', cell: (answer) => h('data', { value: rankedChance(answer) }, spell(rankedChance(answer))) },
  ];
  return table(unexpectedTitles[kind], rows, columns.filter((column) => column !== false));
}
