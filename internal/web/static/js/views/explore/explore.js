// The map: the disk of one step, a slider over steps, and beside them the forecasts for a node.

/** @import { Link } from '../../disk/paint.js' */
/** @import { Context } from '../context.js' */
/** @import { Shown } from './step-loader.js' */
import { Disk } from '../../disk/disk.js';
import { mostLinks } from '../../disk/paint.js';
import { networkAddress, remember } from '../../ui/address.js';
import { failure, latest, region } from '../../ui/async.js';
import { button, fill, h } from '../../ui/dom.js';
import { count, counted } from '../../ui/format.js';
import { nodeSearch } from '../../ui/node-search.js';
import { key, nodeName, notice } from '../../ui/parts.js';
import { lacksGeometry } from '../warnings.js';
import { forecastsFor } from './forecasts.js';
import { stepSlider } from './slider.js';
import { loadStep } from './step-loader.js';

/** A node's own links are painted at every frame, so a hub's are cut short. */
const mostDrawnLinks = 1000;

/** @param {Context} context */
export function exploreView(context) {
  const { network, calendar, query, signal } = context;
  let node = query.get('node') ?? '';
  /** @type {Shown | undefined} */
  let shown;
  /** @type {Link[]} */
  let forecastLinks = [];

  const disk = new Disk(signal, (id, shift) => {
    if (shift && node && id && id !== node) location.hash = context.pairAddress({ source: node, target: id });
    else pick(id);
  });
  const search = nodeSearch({ context, title: 'Find a node', value: node, onPick: pick });
  const slider = stepSlider(context, showStep);
  const about = h('div', { class: 'about', role: 'status' }, 'Loading…');
  const overlay = h('div', { class: 'overlay' });
  const stage = h('section', { class: 'card stage', 'aria-label': 'Map' }, about, disk.element, overlay, slider.element);
  const subject = h('div', { class: 'stack', role: 'status' });
  const lists = region(signal);
  const panel = h('section', { class: 'card panel', 'aria-label': 'Forecasts', tabindex: -1 }, subject, lists.element);
  const nextStepSignal = latest(signal);

  /** @param {number} step @returns {Promise<boolean>} whether it came to be shown */
  async function showStep(step) {
    const current = nextStepSignal();
    stage.ariaBusy = 'true';
    try {
      shown = await loadStep(context, step, current);
    } catch (error) {
      if (!current.aborted) fill(overlay, failure(error, () => showStep(step)));
      return false;
    } finally {
      if (!current.aborted) stage.ariaBusy = null;
    }
    remember({ step: step < network.step && step });
    disk.show(shown.scene);
    fill(about, describeStep(context, shown));
    fill(overlay, !shown.scene.ids.length && h('p', { class: 'muted' }, 'This step has no nodes.'));
    refocus();
    return true;
  }

  /** @param {string} id */
  function pick(id) {
    if (id === node) return;
    node = id;
    search.show(id);
    remember({ node });
    loadForecasts();
  }

  function loadForecasts() {
    forecastLinks = [];
    refocus();
    lists.show(async (current) => {
      const { content, links } = await forecastsFor(context, node, (id) => disk.point(id), current);
      forecastLinks = links;
      refocus();
      return content;
    });
  }

  function refocus() {
    const past = shown !== undefined && shown.report.step < network.step;
    const present = shown ? presentLinks(shown, node) : [];
    disk.focus({ node, links: past ? present : [...present, ...forecastLinks] });
    if (subject.contains(document.activeElement)) panel.focus({ preventScroll: true }); // its buttons are about to go
    fill(subject,
      describeSubject(context, node, shown, () => pick('')),
      past && notice('info', [
        `These forecasts start from ${calendar.the(network.step)}, and are drawn there. `,
        h('a', { href: networkAddress(network.name, 'top', { node, as_of: shown?.report.step }) }, 'See what was forecast then'), '.',
      ], button('Go to the newest', () => slider.goTo(network.step))));
  }

  slider.start();
  loadForecasts();
  return h('div', { class: 'explore' }, h('div', { class: 'finder' }, search.element), stage, panel);
}

/** @param {Context} context @param {Shown} shown */
function describeStep({ calendar }, { report, scene }) {
  return [
    h('strong', {}, calendar.title(report.step)),
    h('span', { class: 'caption' }, `${counted(report.nodes, 'node')}, ${counted(report.edges, 'link')}`),
    report.edges > mostLinks && h('span', { class: 'caption' }, `${count(mostLinks)} of them drawn`),
    scene.weights && h('span', { class: 'caption' }, 'Heavier links are drawn stronger'),
    lacksGeometry(report) && h('span', { class: 'caption' }, 'The angles say little here'),
    scene.sides && h('span', { class: 'legend' }, key('left', 'Left side', 'dots'), key('right', 'Right side', 'dots')),
  ];
}

/** @param {Context} context @param {string} node @param {Shown | undefined} shown @param {() => void} onClear */
function describeSubject({ calendar, nodeAddress }, node, shown, onClear) {
  if (!node) {
    return h('header', {}, h('h2', {}, 'Likeliest changes'), h('p', { class: 'caption' }, 'Hubs lie near the centre of the map, and similar nodes at similar angles. Click a node for its own forecast.'));
  }
  const index = shown?.scene.index.get(node);
  const standing = shown && `${index === undefined ? 'Not present' : counted(shown.scene.degree[index], 'link')} ${calendar.at(shown.report.step)}.`;
  return h('header', {},
    h('div', { class: 'row spread heading' }, h('h2', {}, h('a', { href: nodeAddress(node) }, nodeName(node))), button('Clear', onClear, { class: 'quiet' })),
    h('p', { class: 'caption' }, standing, index !== undefined && h('span', { class: 'with-mouse' }, ' Shift-click another node to open the pair.')));
}

/** A node's links at a step, fainter the more there are. @param {Shown} shown @param {string} node @returns {Link[]} */
function presentLinks({ scene }, node) {
  const links = scene.linksAt(scene.index.get(node) ?? -1).slice(0, mostDrawnLinks);
  const strength = Math.min(4 / Math.sqrt(links.length), 0.8);
  return links.map((k) => ({ source: scene.ids[scene.ends[2 * k]], target: scene.ids[scene.ends[2 * k + 1]], tone: 'present', strength, weight: scene.weights?.[k] }));
}
