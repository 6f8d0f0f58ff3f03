// What linkcast does, the networks that it follows, and a place to drop a file.

/** @import { Network } from '../api/types.js' */
import { listNetworks } from '../api/client.js';
import { networkAddress } from '../ui/address.js';
import { Calendar } from '../ui/calendar.js';
import { h } from '../ui/dom.js';
import { count, counted, traits } from '../ui/format.js';
import { badge, facts } from '../ui/parts.js';
import { importer } from './importer/importer.js';
import { tones } from './record/verdict.js';

const questions = [
  { tone: 'new', question: 'Who will deal with whom?', answer: 'Any two nodes get a chance of a link, next week or next year, and the reasons for it.' },
  { tone: 'ending', question: 'Who is going quiet?', answer: 'See who is likely to drop out, who will grow, and how many links to expect in all.' },
  { tone: 'returning', question: 'What was unexpected?', answer: 'The links that came or went against the odds stand out, such as an odd payment.' },
  { tone: 'info', question: 'How far can I trust it?', answer: 'Every forecast is checked against what then happens, and you get a plain verdict.' },
];

/** @param {AbortSignal} signal */
export async function homeView(signal) {
  const networks = await listNetworks(signal);
  return [
    h('header', { class: 'hero' },
      h('h1', {}, 'See which links come next'),
      h('p', { class: 'lead' }, 'Give linkcast the history of a network, such as who wrote to whom or which countries traded. It forecasts which links will form, last and end.'),
      h('ul', { class: 'questions' }, questions.map(({ tone, question, answer }) => h('li', { class: tone }, h('strong', {}, question), h('p', { class: 'muted' }, answer))))),
    networks.length > 0 && h('h2', { class: 'section' }, 'Networks'),
    networks.length > 0 && h('ul', { class: 'networks' }, networks.map(networkCard)),
    h('h2', { class: 'section' }, networks.length ? 'Add a network' : 'Start with a file of your own'),
    importer(networks, signal),
  ];
}

/** @param {Network} network */
function networkCard(network) {
  const verdict = network.standing?.verdict;
  const next = network.period && `Forecasts for ${new Calendar([], network.period).the(1)}`;
  return h('li', { class: 'card' },
    h('div', { class: 'row spread' }, h('h3', {}, h('a', { href: networkAddress(network.name) }, network.name)), status(network)),
    h('p', { class: 'caption' }, traits(network.settings).join(' · ')),
    next && h('p', { class: 'caption' }, next),
    !network.error && facts([['Nodes', count(network.nodes)], ['Links', count(network.edges)], ['Steps', count(network.step)]], 'figures'),
    network.step > 0 && h('p', { class: `standing ${tones[verdict?.level ?? 'untested']}` }, verdict?.title ?? 'It is too early to judge the forecasts'));
}

/** @param {Network} network */
function status({ error, failed, pending_steps, relearning, standing, step, waiting }) {
  if (error) return badge('Unavailable', 'bad');
  if (failed) return badge(`Step ${failed.step} failed`, 'bad');
  if (waiting ?? relearning?.waiting) return badge('Waiting for memory', 'warning');
  if (pending_steps) return badge(`${counted(pending_steps, 'step')} pending`, 'info');
  if (relearning) return badge('Changing settings', relearning.failure ? 'bad' : 'info');
  if (standing?.losing) return badge('Worse than the baseline', 'warning');
  return step === 0 && badge('Empty');
}
