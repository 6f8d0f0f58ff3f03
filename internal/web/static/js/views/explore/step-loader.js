// Fetches all that the disk needs of one step.

/** @import { Network, Report } from '../../api/types.js' */
import { networkAPI } from '../../api/client.js';
import { Scene } from '../../disk/scene.js';

/** @typedef {{report: Report, scene: Scene}} Shown */

/** @param {Network} network @param {number} step @param {AbortSignal} signal @returns {Promise<Shown>} */
export async function loadStep(network, step, signal) {
  const api = networkAPI(network.name, signal);
  const [report, embedding, graph] = await Promise.all([api.report(step), api.embedding(step), api.edges(step)]);
  signal.throwIfAborted();
  return { report, scene: new Scene(embedding, graph, network.settings) };
}
