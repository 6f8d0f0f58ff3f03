// Switching a stored network to another model, and the advice to do so.

/** @import { Model, Network } from '../api/types.js' */
import { networkAPI } from '../api/client.js';
import { reload } from '../ui/address.js';
import { actionButton } from '../ui/async.js';
import { h } from '../ui/dom.js';
import { counted, modelNames, percent, sentence } from '../ui/format.js';
import { notice, progress } from '../ui/parts.js';
import { stageProgress } from './progress.js';

/** @type {Record<Model, string>} */
export const modelSummaries = {
  adaptive: 'It learns from this network’s own past, such as which nodes are busy and how long links last. It is usually the more accurate of the two models.',
  closed_form: 'It is one published formula, which weighs a pair’s past links and how close the two nodes lie on a map. It is the quicker of the two models.',
};

/** @param {Model} model */
const named = (model) => `the ${modelNames[model].toLowerCase()} model`;

/** @param {Network} network @param {Model} model @param {AbortSignal} signal */
export const switchButton = (network, model, signal) => actionButton(`Switch to ${named(model)}`, async () => {
  await networkAPI(network.name, signal).change({ model });
  reload();
});

/** Says that the network's model has been doing worse than the baseline, if it has. @param {Network} network @param {AbortSignal} signal */
export function losingNotice(network, signal) {
  const { name, settings, standing } = network;
  if (!standing?.losing) return false;
  const { alternative, steps, skill } = standing;
  const finding = sentence(`${named(settings.model)} has been doing worse than a simple baseline: over the last ${counted(steps, 'step')} its error was ${percent(-skill)} greater`);
  if (!alternative) return notice('warning', finding);
  return notice('warning', [finding, ' Switch here, or run ', h('code', {}, `linkcast set ${name} --model ${alternative}`), '.'], switchButton(network, alternative, signal));
}

/** Has a failed step, or a failed change of settings, computed again. @param {Network} network @param {AbortSignal} signal */
export const retryButton = (network, signal) => actionButton('Compute it again', async () => {
  await networkAPI(network.name, signal).retry();
  reload();
});

/** @param {Network} network @param {NonNullable<Network['relearning']>} relearning @param {AbortSignal} signal */
export function relearningNotice(network, { settings, step, steps_left, failure, waiting }, signal) {
  if (failure) return notice('bad', `The change of settings has stopped, so the forecasts are still the old ones. ${sentence(failure)}`, retryButton(network, signal));
  if (waiting) return notice('warning', `The change of settings is held up. ${sentence(waiting)}`);
  const work = settings.model && settings.model !== network.settings.model ? `Switching to ${named(settings.model)}` : 'Computing the steps again';
  const steps = step + steps_left;
  return notice('info', h('div', { class: 'work' },
    progress(`${work}: ${step} of ${counted(steps, 'step')} done. Until then the forecasts are the old ones.`, step / Math.max(steps, 1)), stageProgress(network)));
}
