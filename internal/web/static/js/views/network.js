// What all views of a network share: its heading, its tabs, and news of its steps.

/** @import { Network } from '../api/types.js' */
/** @import { Content } from '../ui/dom.js' */
import { networkAPI } from '../api/client.js';
import { Problem } from '../api/http.js';
import { networkAddress } from '../ui/address.js';
import { h } from '../ui/dom.js';
import { counted, labelOf, traits } from '../ui/format.js';
import { card } from '../ui/parts.js';
import { exploreView } from './explore/explore.js';
import { importer } from './importer/importer.js';
import { news } from './news.js';
import { notFound } from './not-found.js';
import { pairView } from './pair/pair.js';
import { recordView } from './record/record.js';
import { stepsView } from './steps.js';
import { topView } from './top.js';

/** @type {{path: string, title: string, view: (network: Network, query: URLSearchParams, signal: AbortSignal) => Content}[]} */
const tabs = [
  { path: '', title: 'Map', view: exploreView },
  { path: 'top', title: 'Top links', view: topView },
  { path: 'pair', title: 'Pair', view: pairView },
  { path: 'record', title: 'Record', view: recordView },
  { path: 'steps', title: 'Steps', view: stepsView },
];

/** @param {string} name @param {string} path @param {URLSearchParams} query @param {AbortSignal} signal */
export async function networkView(name, path, query, signal) {
  const tab = tabs.find((each) => each.path === path);
  if (!tab) return notFound();
  const network = await networkAPI(name, signal).describe().catch((error) => {
    if (!(error instanceof Problem) || error.status !== 404) throw error;
  });
  if (!network) return notFound(`There is no network named “${name}”.`);
  document.title = `${tab.title} · ${name} · linkcast`;
  const showable = tab.path === 'steps' || (network.step > 0 && !network.error);
  return [
    h('header', { class: 'network-head' },
      h('div', {}, h('h1', {}, name), h('p', { class: 'caption' }, summary(network))),
      h('nav', { class: 'tabs', 'aria-label': 'Views of this network' }, tabs.map((each) =>
        h('a', { href: networkAddress(name, each.path), 'aria-current': each === tab && 'page' }, each.title)))),
    news(network, signal),
    h('div', { class: 'stack' }, showable ? tab.view(network, query, signal) : network.last_step === 0 && firstSnapshots(network, signal)),
  ];
}

/** @param {Network} network */
function summary(network) {
  const label = labelOf(network);
  const size = network.step > 0 && !network.error
    ? [`Step ${network.step}${label && ` (${label})`}`, counted(network.nodes, 'node'), counted(network.edges, 'link')]
    : [];
  return [...size, ...traits(network.settings)].join(' · ');
}

/** @param {Network} network @param {AbortSignal} signal */
const firstSnapshots = (network, signal) => [
  card('No snapshots yet', ['Drop a file below, or send one to ', h('code', {}, `POST /v1/networks/${network.name}/snapshots`), '.']),
  importer([network], signal, network.name),
];
