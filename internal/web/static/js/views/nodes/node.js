// One node: whether it will have links, how many, and with whom.

/** @import { NodeForecast } from '../../api/types.js' */
/** @import { Context } from '../context.js' */
import { currentAddress, networkAddress, oneOf, remember } from '../../ui/address.js';
import { region } from '../../ui/async.js';
import { h } from '../../ui/dom.js';
import { chance, count, counted, roughly, sentence } from '../../ui/format.js';
import { badge, card, empty, facts, nodeName, notice, table } from '../../ui/parts.js';
import { linksChart } from '../links-chart.js';
import { firstRows, pagedList } from '../lists.js';
import {
  chanceColumns, directionControl, directions, historyColumn, horizonControl, horizons, partnerColumn, rankings, tally, weightColumns,
} from '../ranking.js';

/** @param {Context} context @param {string} id @param {AbortSignal} signal */
export async function nodeCards(context, id, signal) {
  const node = await context.api(signal).node({ id, ...context.basis });
  const past = node.degrees.map(({ step, degree }) => ({ step, links: degree }));
  return h('div', { class: 'cards' },
    forecastCard(context, node),
    card('Its links so far', `It was first seen ${context.calendar.at(node.first_step)}.`, linksChart(context, past, { expected: node.expected_links, outcome: node.outcome?.links })),
    partnersCard(context, id, signal));
}

/** @param {Context} context @param {NodeForecast} node */
function forecastCard(context, { id, present, last_step, degree, probability_active, expected_links, expected_new_links, outcome, note }) {
  const { network, calendar } = context;
  return h('section', { class: 'card forecast' },
    h('header', { class: 'row spread' },
      h('div', { class: 'row' }, h('h2', {}, nodeName(id)), !present && badge(`Last seen ${calendar.at(last_step)}`)),
      h('a', { href: networkAddress(network.name, 'map', { node: id, step: context.basis.as_of }) }, 'Show on the map')),
    h('div', {},
      h('data', { class: 'headline', value: probability_active }, chance(probability_active)),
      h('p', { class: 'muted' }, `chance of having any link ${context.when()}`)),
    outcome && notice('info outcome', [h('strong', {}, 'What happened: '), outcome.active ? `it had ${counted(outcome.links, 'link')}, ${count(outcome.new_links)} of them new.` : 'it had no link.']),
    facts([[`Links ${context.now}`, count(degree)], ['Links expected', roughly(expected_links)], ['Of them new', roughly(expected_new_links)]], 'figures'),
    note && h('p', { class: 'caption' }, sentence(note)));
}

/** @param {Context} context @param {string} node @param {AbortSignal} signal */
function partnersCard(context, node, signal) {
  const { query } = currentAddress();
  const { directed } = context.network.settings;
  const chosen = { horizon: oneOf(query.get('horizon'), horizons), direction: directed ? oneOf(query.get('direction'), directions) : /** @type {const} */ ('') };
  const list = region(signal);
  const columns = [partnerColumn(context, node), historyColumn(context), ...chanceColumns(context, 'any'), ...weightColumns(context)];

  const load = () => list.show(async (current) => {
    const { horizon, direction } = chosen;
    /** @param {{limit: number, cursor?: string}} page */
    const fetchPage = (page) => context.api(current).top({ kind: 'any', node, horizon, direction: direction || undefined, ...context.basis, ...page })
      .then(({ results, next }) => ({ rows: results, next }));
    const first = await fetchPage({ limit: firstRows / 2 });
    return [
      h('p', { class: 'caption' }, `Old partners and new ones together, by their chance of a link ${context.when(horizon)}${context.proviso}. `,
        h('a', { href: context.address('top', { kind: 'any', node, ...chosen }) }, 'Filter or download this list'), '.'),
      ...pagedList(first, fetchPage, (rows) => (rows.length ? [tally(rows), table('Likeliest partners', rows, columns)] : empty(rankings.any.none))),
    ];
  });

  /** @param {Partial<typeof chosen>} changes */
  function change(changes) {
    Object.assign(chosen, changes);
    remember(changes);
    load();
  }

  load();
  return h('section', { class: 'card wide partners' },
    h('header', { class: 'row spread' },
      h('h2', {}, 'Likeliest partners'),
      h('div', { class: 'row toolbar' },
        directed && directionControl(chosen.direction, (direction) => change({ direction })),
        horizonControl(context, chosen.horizon, (horizon) => change({ horizon })))),
    list.element);
}
