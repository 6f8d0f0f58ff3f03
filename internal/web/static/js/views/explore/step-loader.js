// Fetches all that the disk needs of one step.

/** @import { Report } from '../../api/types.js' */
import { networkAPI } from '../../api/client.js';
import { Scene } from '../../disk/scene.js';

/** @typedef {{report: Report, scene: Scene}} Shown */

/** @param {string} network @param {number} step @param {AbortSignal} signal @returns {Promise<Shown>} */
export async function loadStep(network, step, signal) {
  const api = networkAPI(network, signal);
  const [report, embedding, { edges }] = await Promise.all([api.report(step), api.embedding(step), api.edges(step)]);
  signal.throwIfAborted();
  return { report, scene: new Scene(embedding, edges) };
}
