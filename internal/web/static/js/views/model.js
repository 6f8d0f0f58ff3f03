// The network's model and settings, and the figures of the paper behind the closed form: Φ, ω and λ.

/** @import { Answer } from '../api/types.js' */
/** @import { Content } from '../ui/dom.js' */
/** @import { Context } from './context.js' */
import { loaded } from '../ui/async.js';
import { h } from '../ui/dom.js';
import { fixed, modelNames, significant } from '../ui/format.js';
import { card, facts, pairName } from '../ui/parts.js';
import { distanceCards, parameterCards } from './record/paper.js';
import { modelSummaries, switchButton } from './switch-model.js';

/** @param {Context} context */
export function modelView(context) {
  const { network, reports, query, signal, api } = context;
  const pair = { source: query.get('source') ?? '', target: query.get('target') ?? '' };
  const { model } = network.relearning?.settings ?? network.settings;
  const settings = h('div', { class: 'cards' },
    card(`${modelNames[network.settings.model]} model`, '', h('p', {}, modelSummaries[network.settings.model]),
      h('p', { class: 'caption' }, 'A switch computes the stored steps again. The old forecasts are served until it is done.'),
      switchButton(network, model === 'adaptive' ? 'closed_form' : 'adaptive', signal)),
    card('Settings', [h('code', {}, `linkcast set ${network.name}`), ' changes any but directed, weighted and bipartite.'],
      facts(Object.entries(network.settings).map(([name, value]) => [name, h('code', {}, typeof value === 'string' ? value : JSON.stringify(value))]))));
  if (!network.step || network.error) return settings;
  return [
    pair.source && pair.target && loaded(signal, async () => termsCard(context, await api().probability({ ...pair, ...context.basis }))),
    settings,
    h('header', { class: 'section' },
      h('h2', {}, 'The paper’s figures'),
      h('p', { class: 'caption' }, 'You need none of these to use the forecasts. The closed form is a published formula that rests on two things about a pair: '
        + 'its memory Φ, which adds up its earlier links with the recent ones counting most, and its effective distance on the map.')),
    loaded(signal, async () => h('div', { class: 'cards' },
      parameterCards(network, reports.filter(({ status }) => status === 'ready')),
      network.step > 1 && distanceCards(await api().calibration(1)))),
  ];
}

/** @param {Context} context @param {Answer} answer */
function termsCard(context, answer) {
  const { phi, effective_distance, p_geom, p_pred, c } = answer.terms;
  /** @type {[string, Content][]} */
  const terms = [['Memory Φ', significant(phi)], ['Effective distance', fixed(effective_distance, 2)], ['p_geom', significant(p_geom)], ['p_pred', significant(p_pred)]];
  if (c !== null) terms.push(['C', significant(c)]);
  return card('The terms of one pair', `The closed form’s inputs for ${context.calendar.the(context.step + 1)}, as the API gives them.`,
    h('a', { href: context.pairAddress(answer) }, pairName(answer)), facts(terms, 'figures'));
}
