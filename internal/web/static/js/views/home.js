// The networks, and a place to drop a file.

/** @import { Network } from '../api/types.js' */
import { listNetworks } from '../api/client.js';
import { networkAddress } from '../ui/address.js';
import { h } from '../ui/dom.js';
import { count, counted, labelOf, traits } from '../ui/format.js';
import { badge, facts } from '../ui/parts.js';
import { importer } from './importer/importer.js';

/** @param {AbortSignal} signal */
export async function homeView(signal) {
  const networks = await listNetworks(signal);
  if (!networks.length) {
    return h('div', { class: 'welcome stack' },
      h('h1', {}, 'See which links come next'),
      h('p', { class: 'lead' }, 'Give linkcast the history of a network. It forecasts which links will form, last and end, and keeps a record of how often it is right.'),
      importer(networks, signal));
  }
  return [
    h('h1', {}, 'Networks'),
    h('ul', { class: 'networks' }, networks.map(networkCard)),
    h('h2', { class: 'section' }, 'Add a network'),
    importer(networks, signal),
  ];
}

/** @param {Network} network */
function networkCard(network) {
  return h('li', { class: 'card' },
    h('div', { class: 'row spread' }, h('h2', {}, h('a', { href: networkAddress(network.name) }, network.name)), status(network)),
    h('p', { class: 'caption' }, [...traits(network.settings), labelOf(network)].filter(Boolean).join(' · ')),
    !network.error && facts([['Steps', count(network.step)], ['Nodes', count(network.nodes)], ['Links', count(network.edges)]], 'figures'));
}

/** @param {Network} network */
function status({ error, failed, pending_steps, relearning, standing, step }) {
  if (error) return badge('Unavailable', 'bad');
  if (failed) return badge(`Step ${failed.step} failed`, 'bad');
  if (pending_steps) return badge(`${counted(pending_steps, 'step')} pending`, 'info');
  if (relearning) return badge('Changing settings', relearning.failure ? 'bad' : 'info');
  if (standing?.losing) return badge('Worse than the baseline', 'warning');
  return step === 0 && badge('Empty');
}
