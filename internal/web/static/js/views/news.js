// Follows a network while it is on the screen, and tells of steps that are pending, have failed or have arrived,
// of a change of settings, and of a model that is losing.

/** @import { Network } from '../api/types.js' */
import { networkAPI } from '../api/client.js';
import { Problem } from '../api/http.js';
import { reload } from '../ui/address.js';
import { actionButton, explain, pause } from '../ui/async.js';
import { button, fill, h } from '../ui/dom.js';
import { counted, sentence } from '../ui/format.js';
import { notice, progress } from '../ui/parts.js';
import { losingNotice, relearningNotice, retryButton } from './switch-model.js';

const busyPoll = 700;
const idlePoll = 10_000;

/** @param {Network} network */
export const isWorking = (network) => network.pending_steps > 0 && !network.failed && !network.error;

/** @param {Network} network */
export const stepProgress = ({ step, last_step }) => progress(`Computing step ${step + 1} of ${last_step}…`, step / last_step);

/** @param {Network} shown what the rest of the page was drawn from @param {AbortSignal} signal */
export function news(shown, signal) {
  const api = networkAPI(shown.name, signal);
  const element = h('div', {}, headline(shown));

  /** @param {Network} now */
  function headline(now) {
    if (now.error) return notice('bad', sentence(now.error));
    if (now.failed) return failed(now, now.failed);
    if (now.waiting) return notice('warning', sentence(now.waiting));
    if (isWorking(now)) return notice('info', stepProgress(now));
    if (now.relearning) return relearningNotice(now, now.relearning, signal);
    if (now.step !== shown.step) return notice('info', `The network is now at step ${now.step}.`, button('Show it', reload));
    return losingNotice(now, signal);
  }

  /** @param {Network} now @param {{step: number, failure: string}} failure */
  function failed(now, { step, failure }) {
    const later = now.last_step > step ? ` and the ${counted(now.last_step - step, 'step')} after it` : '';
    return notice('bad', `Step ${step} failed, and no later step is computed until it succeeds or is taken back. ${sentence(failure)}`, h('div', { class: 'row' }, retryButton(now, signal), actionButton('Take it back', async () => {
      if (!confirm(`Remove step ${step}${later} from ${now.name}?`)) return;
      await api.takeBack(step);
      reload();
    })));
  }

  async function follow() {
    for (let known = shown, told = JSON.stringify(shown); ;) {
      await pause(isWorking(known) || (known.relearning && !known.relearning.failure) ? busyPoll : idlePoll, signal);
      if (document.hidden) continue;
      try {
        known = await api.describe();
      } catch (error) {
        if (!(error instanceof Problem) || (error.status > 0 && error.status < 500)) throw error;
        told = '';
        fill(element, notice('warning', `What you see may be out of date. ${explain(error)}`));
        continue;
      }
      const switched = JSON.stringify(known.settings) !== JSON.stringify(shown.settings);
      if (switched || (shown.step === 0 && known.step > 0 && !isWorking(known))) reload();
      else if (told !== JSON.stringify(known)) fill(element, headline(known));
      told = JSON.stringify(known);
    }
  }

  follow().catch((error) => signal.aborted || fill(element, notice('bad', explain(error), button('Reload', reload))));
  return element;
}
