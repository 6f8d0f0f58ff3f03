// Fetches all that the disk needs of one step.

/** @import { Report } from '../../api/types.js' */
/** @import { Context } from '../context.js' */
import { Scene } from '../../disk/scene.js';

/** @typedef {{report: Report, scene: Scene}} Shown */

/** @param {Context} context @param {number} step @param {AbortSignal} signal @returns {Promise<Shown>} */
export async function loadStep(context, step, signal) {
  const api = context.api(signal);
  const [report, embedding, graph] = await Promise.all([api.report(step), api.embedding(step), api.edges(step)]);
  signal.throwIfAborted();
  return { report, scene: new Scene(embedding, graph, context.network.settings) };
}
