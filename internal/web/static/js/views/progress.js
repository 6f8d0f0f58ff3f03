// How far the server has got with a network's steps.

/** @import { Network } from '../api/types.js' */
/** @import { Calendar } from '../ui/calendar.js' */
import { h } from '../ui/dom.js';
import { capitalised, count } from '../ui/format.js';
import { progress } from '../ui/parts.js';

/** @param {Network} network */
export const isWorking = (network) => network.pending_steps > 0 && !network.failed && !network.error;

/** The pending steps, and the stage of the one that is running. @param {Network} network @param {Calendar} calendar */
export function stepProgress(network, calendar) {
  const { step, last_step } = network;
  const [position, name] = [`step ${step + 1}`, calendar.the(step + 1)];
  const text = `Computing ${position} of ${last_step}${name === position ? '' : `: ${name}`}`;
  return h('div', { class: 'work' }, last_step - step > 1 || !network.progress ? progress(text, step / last_step) : h('p', {}, text), stageProgress(network));
}

/** What the running step is doing. @param {Network} network */
export function stageProgress({ progress: running }) {
  if (!running) return false;
  const { activity, stage_done } = running;
  return h('div', { class: 'caption' }, progress(`${capitalised(activity)}${stage_done === undefined ? '…' : `: ${count(Math.floor(100 * stage_done))}%`}`, stage_done));
}
