// What matters most about a network: the outlook, how far to trust it, what was unexpected, and who is going quiet.

/** @import { Change, Kind, NodeOrder } from '../../api/types.js' */
/** @import { Content } from '../../ui/dom.js' */
/** @import { Context } from '../context.js' */
import { networkAddress } from '../../ui/address.js';
import { loaded } from '../../ui/async.js';
import { h } from '../../ui/dom.js';
import { empty, table } from '../../ui/parts.js';
import { describeListing, listingTitles, nodesTable } from '../nodes/table.js';
import { chanceColumns, describeRanking, pairColumn, rankings } from '../ranking.js';
import { skillChart } from '../record/timelines.js';
import { baselineNote, recentSteps, verdictCard } from '../record/verdict.js';
import { describeUnexpected, fetchUnexpected, unexpectedTable, unexpectedTitles } from '../unexpected.js';
import { outlookFigures } from './outlook.js';

const limit = 5;

/** Each card loads by itself, so that a slow answer holds up no other. @param {Context} context */
export function overview(context) {
  const { api, basis, calendar, signal, step } = context;

  /** @param {string} title @param {string} caption @param {string} address of the whole list @param {() => Promise<Content>} build */
  const digest = (title, caption, address, build) => h('section', { class: 'card digest' },
    h('header', {},
      h('div', { class: 'row spread' }, h('h2', {}, title), h('a', { href: address, 'aria-label': `See all: ${title}` }, 'See all')),
      h('p', { class: 'caption' }, caption)),
    loaded(signal, build));

  /** @param {Change} kind */
  const unexpected = (kind) => step > 1 && digest(unexpectedTitles[kind], describeUnexpected(context, kind), context.address('unexpected', { kind }),
    async () => unexpectedTable(context, kind, (await fetchUnexpected(context, kind, { limit }, signal)).results));

  /** @param {NodeOrder} sort */
  const nodes = (sort) => digest(listingTitles[sort], describeListing(context, sort), context.address('nodes', { sort }),
    async () => nodesTable(context, sort, (await api().nodes({ sort, limit, ...basis })).nodes));

  /** @param {Kind} kind */
  const top = (kind) => digest(rankings[kind].title, describeRanking(context, kind), context.address('top', { kind }), async () => {
    const { results } = await api().top({ kind, limit, ...basis });
    return results.length ? table(rankings[kind].title, results, [pairColumn(context), ...chanceColumns(context, kind)]) : empty(rankings[kind].none);
  });

  return [
    h('div', { class: 'lead-cards' },
      h('section', { class: 'card outlook' }, h('h2', {}, `Outlook for ${calendar.the(step + 1)}`), loaded(signal, async () => outlookFigures(context, await api().outlook(basis)))),
      trustCard(context)),
    h('div', { class: 'cards' }, unexpected('appeared'), unexpected('ended'), nodes('quieting'), nodes('growing'), top('new'), top('ending')),
  ];
}

/** @param {Context} context */
function trustCard({ network, basis, reports }) {
  const scored = reports.filter((report) => report.score).slice(-recentSteps);
  return verdictCard(network.standing?.verdict,
    Boolean(basis.as_of ?? basis.model) && h('p', { class: 'caption' }, 'This is the verdict on the newest forecasts of the network’s own model.'),
    scored.length > 1 && skillChart(scored, [network.settings.model], 'Share of the baseline’s error avoided', 150),
    network.standing && baselineNote(),
    h('p', {}, h('a', { href: networkAddress(network.name, 'record') }, 'See the record')));
}
