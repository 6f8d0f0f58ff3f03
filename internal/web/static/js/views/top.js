// Tables of the likeliest changes.

/** @import { Answer, Direction, Kind, Model, Network, Ranking } from '../api/types.js' */
/** @import { Column } from '../ui/parts.js' */
import { networkAPI } from '../api/client.js';
import { oneOf, pairAddress, remember } from '../ui/address.js';
import { region } from '../ui/async.js';
import { csvButton, segmented } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { amount, chance, count, fixed, kindNames, modelNames } from '../ui/format.js';
import { nodeSearch } from '../ui/node-search.js';
import { bar, card, empty, pairName, table } from '../ui/parts.js';
import { chanceOfChange, kinds, proviso, whyNone } from './ranking.js';

const limits = [20, 100, 1000];

/** @type {('' | Direction)[]} */
const directions = ['', 'outgoing', 'incoming'];
const directionNames = { '': 'Both ways', outgoing: 'Outgoing', incoming: 'Incoming' };

/** @type {Record<Kind, {title: string, about: string}>} */
const headings = {
  new: { title: 'Likeliest new links', about: 'Pairs that have never been linked, by their chance of a link' },
  ending: { title: 'Links likeliest to end', about: 'Present links, by their chance of being gone' },
  returning: { title: 'Links likeliest to return', about: 'Pairs that were linked before but are not now, by their chance of a link' },
};

/** @param {Network} network @param {URLSearchParams} address @param {AbortSignal} signal */
export function topView(network, address, signal) {
  /** @type {Model[]} */
  const models = network.settings.model === 'adaptive' ? ['adaptive', 'closed_form'] : ['closed_form'];
  const query = {
    kind: oneOf(address.get('kind'), kinds),
    limit: oneOf(address.get('limit'), limits),
    model: oneOf(address.get('model'), models),
    node: address.get('node') ?? '',
    direction: oneOf(address.get('direction'), directions),
  };
  const hasDirection = () => network.settings.directed && query.node !== '';
  const request = () => ({ ...query, direction: (hasDirection() && query.direction) || undefined });
  const directionSwitch = segmented('Direction', directions, (each) => directionNames[each], query.direction, (direction) => change({ direction }));
  const results = region(signal);

  function load() {
    directionSwitch.hidden = !hasDirection();
    results.show(async (current) => rankingCard(network, query.kind, await networkAPI(network.name, current).top(request())));
  }

  /** @param {Partial<typeof query>} changes */
  function change(changes) {
    Object.assign(query, changes);
    remember(changes);
    load();
  }

  load();
  return [
    h('div', { class: 'row toolbar' },
      segmented('Kind of change', kinds, (kind) => kindNames[kind], query.kind, (kind) => change({ kind })),
      models.length > 1 && segmented('Model', models, (model) => modelNames[model], query.model, (model) => change({ model })),
      nodeSearch({ network: network.name, title: 'Narrow to one node', value: query.node, signal, onPick: (node) => change({ node }) }).element,
      directionSwitch,
      segmented('Number of rows', limits, count, query.limit, (limit) => change({ limit })),
      csvButton(() => `${network.name}-${query.kind}.csv`, () => networkAPI(network.name, signal).csv('/top', request()))),
    results.element,
  ];
}

/** @param {Network} network @param {Kind} kind @param {Ranking} ranking */
function rankingCard(network, kind, { step, exact, results }) {
  const { title, about } = headings[kind];
  const caption = `${about} at step ${step + 1}${proviso(network)}.${exact ? '' : ' Only likely candidates were ranked, so a few pairs may be missing.'}`;
  return card(title, caption, results.length ? table(title, results, columns(network.name, kind, results[0])) : empty(whyNone[kind]));
}

/** @param {string} network @param {Kind} kind @param {Answer} first @returns {Column<Answer>[]} */
function columns(network, kind, first) {
  /** @type {Column<Answer>[]} */
  const evidence = first.adaptive
    ? [
      { title: 'Closed form', style: 'number optional', cell: byClosedForm },
      { title: 'What speaks for it', style: 'muted optional', cell: ownReason },
    ]
    : [
      ...(kind === 'new' ? [] : [{ title: 'Memory Φ', style: 'number optional', cell: (/** @type {Answer} */ a) => fixed(a.terms.phi, 3) }]),
      { title: 'Effective distance', style: 'number optional', cell: (a) => fixed(a.terms.effective_distance, 2) },
    ];
  return [
    { title: '#', style: 'number rank muted', cell: (_, i) => count(i + 1) },
    { title: 'Pair', cell: (a) => h('a', { href: pairAddress(network, a) }, pairName(a)) },
    { title: kind === 'ending' ? 'Chance of ending' : 'Chance of a link', style: 'number strong', cell: (a) => chance(chanceOfChange(a)) },
    { title: 'Relative', style: 'gauge optional', cell: (a) => bar(chanceOfChange(a) / chanceOfChange(first), kind) },
    ...(first.weight ? [{ title: 'Weight if linked', style: 'number', cell: (/** @type {Answer} */ a) => a.weight && amount(a.weight.median) }] : []),
    ...evidence,
  ];
}

/** @param {Answer} answer */
const byClosedForm = (answer) => chance(chanceOfChange({ ...answer, probability: answer.adaptive?.closed_form_probability ?? answer.probability }));

/** The strongest reason for a change that is the pair's own, rather than the whole network's or a correction of the closed form. @param {Answer} answer */
const ownReason = ({ adaptive, history }) =>
  adaptive?.reasons.find(({ factor, log_odds }) => factor !== 'network_level' && factor !== 'closed_form_excess' && (history === 'linked' ? log_odds < 0 : log_odds > 0))?.text;
