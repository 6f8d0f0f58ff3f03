// Follows a network while it is on the screen, and tells of steps that are pending, have failed or have arrived,
// of a change of settings, and of a model that is losing.

/** @import { Network } from '../api/types.js' */
/** @import { Context } from './context.js' */
import { Problem } from '../api/http.js';
import { reload } from '../ui/address.js';
import { explain, pause } from '../ui/async.js';
import { button, fill, h } from '../ui/dom.js';
import { sentence } from '../ui/format.js';
import { notice } from '../ui/parts.js';
import { isWorking, stepProgress } from './progress.js';
import { losingNotice, relearningNotice, retryButton } from './switch-model.js';
import { takeBackButton } from './warnings.js';

const busyPoll = 700;
const idlePoll = 10_000;

/** @param {Context} context what the rest of the page was drawn from */
export function news(context) {
  const { network: shown, calendar, api, signal } = context;
  const element = h('div', {}, headline(shown));

  /** @param {Network} now */
  function headline(now) {
    if (now.error) return notice('bad', sentence(now.error));
    if (now.failed) return failed(now, now.failed);
    if (now.waiting) return notice('warning', sentence(now.waiting));
    if (isWorking(now)) return notice('info', stepProgress(now, calendar));
    if (now.relearning) return relearningNotice(now, now.relearning, signal);
    if (now.step !== shown.step) return notice('info', now.step > shown.step ? 'There are newer forecasts.' : 'A step has been taken back, so these forecasts are out of date.', button('Show the newest', reload));
    return losingNotice(now, signal);
  }

  /** @param {Network} now @param {{step: number, failure: string}} failure */
  function failed(now, { step, failure }) {
    return notice('bad', `Step ${step} failed, and no later step is computed until it succeeds or is taken back. ${sentence(failure)}`,
      h('div', { class: 'row' }, retryButton(now, signal), takeBackButton(context, 'Take it back', step)));
  }

  async function follow() {
    for (let known = shown, told = JSON.stringify(shown); ;) {
      await pause(isWorking(known) || (known.relearning && !known.relearning.failure) ? busyPoll : idlePoll, signal);
      if (document.hidden) continue;
      try {
        known = await api().describe();
      } catch (error) {
        if (!(error instanceof Problem) || (error.status > 0 && error.status < 500)) throw error;
        told = '';
        fill(element, notice('warning', `What you see may be out of date. ${explain(error)}`));
        continue;
      }
      const switched = JSON.stringify(known.settings) !== JSON.stringify(shown.settings);
      if (switched || (shown.step === 0 && known.step > 0 && (!isWorking(known) || known.waiting))) reload();
      else if (told !== JSON.stringify(known)) fill(element, headline(known));
      told = JSON.stringify(known);
    }
  }

  follow().catch((error) => signal.aborted || fill(element, notice('bad', explain(error), button('Reload', reload))));
  return element;
}
