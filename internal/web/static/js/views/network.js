// What all views of a network share: its heading, its tabs, and news of its steps.

/** @import { Network, Report } from '../api/types.js' */
/** @import { Content } from '../ui/dom.js' */
import { networkAPI } from '../api/client.js';
import { Problem } from '../api/http.js';
import { currentAddress, networkAddress, remember } from '../ui/address.js';
import { region } from '../ui/async.js';
import { fill, h } from '../ui/dom.js';
import { counted, traits } from '../ui/format.js';
import { card } from '../ui/parts.js';
import { basisControls, lookingBackNotice } from './basis.js';
import { Context } from './context.js';
import { exploreView } from './explore/explore.js';
import { importer } from './importer/importer.js';
import { modelView } from './model.js';
import { news } from './news.js';
import { nodesView } from './nodes/nodes.js';
import { notFound } from './not-found.js';
import { overview } from './overview/overview.js';
import { pairView } from './pair/pair.js';
import { recordView } from './record/record.js';
import { stepsView } from './steps.js';
import { topView } from './top.js';
import { unexpectedView } from './unexpected.js';
import { suspectNotice } from './warnings.js';

/**
 * @typedef {object} Tab
 * @property {string} path
 * @property {string} title
 * @property {(context: Context) => Content | Promise<Content>} view
 * @property {boolean} [hasBasis] it can show the forecasts of an earlier step, or of the other model
 * @property {boolean} [needsNoStep]
 */

/** @type {Tab[]} */
const tabs = [
  { path: '', title: 'Overview', view: overview, hasBasis: true },
  { path: 'top', title: 'Top links', view: topView, hasBasis: true },
  { path: 'unexpected', title: 'Unexpected', view: unexpectedView, hasBasis: true },
  { path: 'nodes', title: 'Nodes', view: nodesView, hasBasis: true },
  { path: 'pair', title: 'Pair', view: pairView, hasBasis: true },
  { path: 'map', title: 'Map', view: exploreView },
  { path: 'record', title: 'Record', view: recordView },
  { path: 'steps', title: 'Steps', view: stepsView, needsNoStep: true },
  { path: 'model', title: 'Model', view: modelView, needsNoStep: true },
];

/** @param {string} name @param {string} path @param {URLSearchParams} query @param {AbortSignal} signal */
export async function networkView(name, path, query, signal) {
  if (!path && (query.has('node') || query.has('step'))) { // the first release had its map here
    history.replaceState(null, '', networkAddress(name, 'map', Object.fromEntries(query)));
    path = 'map';
  }
  const tab = tabs.find((each) => each.path === path);
  if (!tab) return notFound();
  const network = await networkAPI(name, signal).describe().catch((error) => {
    if (!(error instanceof Problem) || error.status !== 404) throw error;
  });
  if (!network) return notFound(`There is no network named “${name}”.`);
  const reports = await reportsOf(network, signal);
  signal.throwIfAborted();
  document.title = `${tab.title} · ${name} · linkcast`;

  const hasForecasts = network.step > 0 && !network.error;
  const first = new Context(network, reports, query, signal);
  const links = h('nav', { class: 'tabs', 'aria-label': 'Views of this network' });
  const body = region(signal);
  const controls = basisControls(first, (basis) => {
    remember(basis);
    draw();
  });

  const draw = () => body.show(async (current) => {
    const context = new Context(network, reports, currentAddress().query, current);
    fill(links, tabs.map((each) =>
      h('a', { href: each.hasBasis ? context.address(each.path) : networkAddress(name, each.path), 'aria-current': each === tab && 'page' }, each.title)));
    if (!hasForecasts && !tab.needsNoStep) return network.last_step === 0 && firstSnapshots(network, current);
    return [tab.hasBasis && lookingBackNotice(context, controls.toNewest), suspectNotice(context), await tab.view(context)].flat();
  });

  draw();
  return [
    h('header', { class: 'network-head' }, h('div', {}, h('h1', {}, name), h('p', { class: 'caption' }, summary(first))), hasForecasts && tab.hasBasis && controls.element, links),
    news(first),
    body.element,
  ];
}

/** @type {{description: string, reports: Report[]} | undefined} */
let lastRead;

/** A long history takes many requests, so it is read again only when the network has changed. @param {Network} network @param {AbortSignal} signal */
async function reportsOf(network, signal) {
  const description = JSON.stringify(network);
  if (lastRead?.description !== description) lastRead = { description, reports: await networkAPI(network.name, signal).reports() };
  return lastRead.reports;
}

/** @param {Context} context */
function summary({ network, calendar }) {
  const size = network.step > 0 && !network.error && `${counted(network.nodes, 'node')} and ${counted(network.edges, 'link')} ${calendar.at(network.step)}`;
  return [size, ...traits(network.settings)].filter(Boolean).join(' · ');
}

/** @param {Network} network @param {AbortSignal} signal */
const firstSnapshots = (network, signal) => [
  card('No snapshots yet', ['Drop a file below, or send one to ', h('code', {}, `POST /v1/networks/${network.name}/snapshots`), '.']),
  importer([network], signal, network.name),
];
