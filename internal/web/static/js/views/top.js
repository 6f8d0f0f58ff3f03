// The likeliest links and changes, in the whole network or at one node.

/** @import { Answer, Kind } from '../api/types.js' */
/** @import { Column } from '../ui/parts.js' */
/** @import { Context } from './context.js' */
import { oneOf, remember } from '../ui/address.js';
import { region } from '../ui/async.js';
import { inline, segmented } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { count, counted, kindNames } from '../ui/format.js';
import { nodeSearch } from '../ui/node-search.js';
import { card, empty, table } from '../ui/parts.js';
import { csvColumn, csvOffer, firstRows, pagedList } from './lists.js';
import {
  chanceColumns, describeRanking, directionControl, directions, historyColumn, horizonControl, horizons, pairColumn, partnerColumn, rankings, tally, weightColumns,
} from './ranking.js';
import { leadingReason, reasonText } from './reasons.js';

/** @type {readonly Kind[]} */
const kinds = ['new', 'returning', 'ending', 'any'];
/** The greatest limit that the API takes. */
const longestPage = 1000;

/** @param {URLSearchParams} query */
function readChoices(query) {
  const least = Number(query.get('min_probability'));
  return {
    kind: oneOf(query.get('kind'), kinds),
    horizon: oneOf(query.get('horizon'), horizons),
    min_probability: least > 0 && least <= 1 ? least : undefined,
    node: query.get('node') ?? '',
    direction: oneOf(query.get('direction'), directions),
  };
}

/** @typedef {ReturnType<typeof readChoices>} Choices */

/** @param {Context} context */
export function topView(context) {
  const chosen = readChoices(context.query);
  const directionSwitch = directionControl(chosen.direction, (direction) => change({ direction }));
  const results = region(context.signal);

  function load() {
    directionSwitch.hidden = !context.network.settings.directed || !chosen.node;
    results.show((signal) => rankingCard(context, { ...chosen, direction: directionSwitch.hidden ? '' : chosen.direction }, signal));
  }

  /** @param {Partial<Choices>} changes */
  function change(changes) {
    Object.assign(chosen, changes);
    remember(changes);
    load();
  }

  load();
  return [
    h('div', { class: 'row toolbar' },
      segmented('Kind of link', kinds, (kind) => kindNames[kind], chosen.kind, (kind) => change({ kind })),
      horizonControl(context, chosen.horizon, (horizon) => change({ horizon })),
      thresholdControl(chosen.min_probability, (min_probability) => change({ min_probability })),
      nodeSearch({ context, title: 'Narrow to one node', value: chosen.node, onPick: (node) => change({ node }) }).element,
      directionSwitch),
    results.element,
  ];
}

/** Drops the digits that multiplying by 100 adds in binary arithmetic. @param {number} x */
const tidy = (x) => Number(x.toPrecision(12));

/** @param {number | undefined} least @param {(least: number | undefined) => void} onChange */
function thresholdControl(least, onChange) {
  const input = h('input', { type: 'number', name: 'min_probability', min: 0, max: 100, step: 'any', placeholder: '0', value: least && tidy(100 * least) });
  input.addEventListener('change', () => {
    const percent = Math.min(Math.max(input.valueAsNumber || 0, 0), 100);
    input.value = percent ? String(percent) : '';
    onChange(tidy(percent / 100) || undefined);
  });
  return inline('At least', input, '%');
}

/** @param {Context} context @param {Choices} chosen @param {AbortSignal} signal */
async function rankingCard(context, chosen, signal) {
  const { kind, horizon, min_probability } = chosen;
  const query = { ...chosen, direction: chosen.direction || undefined, horizon: horizon > 1 ? horizon : undefined, ...context.basis };
  /** @param {{limit: number, cursor?: string}} page */
  const fetchPage = (page) => context.api(signal).top({ ...query, ...page }).then((ranking) => ({ ...ranking, rows: ranking.results }));
  const first = await fetchPage({ limit: oneOf(context.query.get('limit'), [firstRows, 100, longestPage]) });

  const { title, none } = rankings[kind];
  const threshold = min_probability ? `a chance of at least ${tidy(100 * min_probability)}%` : '';
  const caption = [
    describeRanking(context, kind, horizon),
    chosen.node && h('span', {}, ' Only the pairs of ', h('bdi', {}, chosen.node), ' are listed.'),
    !first.exact && ' Only likely candidates were ranked, so a few pairs may be missing.',
  ];
  if (!first.rows.length) return card(title, caption, empty(threshold ? `No such pair has ${threshold}.` : none));
  return card(title, caption,
    pagedList(first, fetchPage, (rows, complete) => [
      threshold && complete && h('p', { class: 'tally' }, `There ${rows.length > 1 ? 'are' : 'is'} ${counted(rows.length, 'pair')} with ${threshold}.`),
      tally(rows),
      table(title, rows, columns(context, chosen, rows)),
    ]),
    threshold
      ? csvOffer(context, kind, '/top', query, `The file holds every such pair with ${threshold}. ${csvColumn(kind === 'ending')}`)
      : csvOffer(context, kind, '/top', { ...query, limit: longestPage }, `The file holds up to ${count(longestPage)} pairs. ${csvColumn(kind === 'ending')}`));
}

/** @param {Context} context @param {Choices} chosen @param {Answer[]} rows @returns {Column<Answer>[]} */
function columns(context, { kind, node }, rows) {
  /** @param {Answer} answer */
  function why(answer) {
    const reason = leadingReason(answer);
    return reason && reasonText(reason, answer, context.calendar);
  }
  return [
    { title: '#', style: 'number snug muted optional', cell: (_, i) => count(i + 1) },
    node ? partnerColumn(context, node) : pairColumn(context),
    ...(kind === 'any' ? [historyColumn(context)] : []),
    ...chanceColumns(context, kind),
    ...weightColumns(context),
    ...(rows.some(leadingReason) ? [{ title: 'What speaks for it', style: 'muted reason optional', cell: why }] : []),
  ];
}
