// Paints a scene: the network itself, and over it what the user has picked.

/** @import { Camera } from './camera.js' */
/** @import { Scene } from './scene.js' */
import { withoutSharedDomain } from '../ui/format.js';
import { labelHeight, labelPadding, nearestPoint, placeLabels } from './labels.js';
import { strokeLink } from './link.js';

/** @typedef {'new' | 'returning' | 'ending' | 'present'} Tone */
/** @typedef {{source: string, target: string, tone: Tone, strength: number, weight?: number}} Link strength and weight are from 0 to 1 */
/** @typedef {{node: string, links: Link[]}} Focus node is '' where there is none */

/**
 * @typedef {object} Frame
 * @property {CanvasRenderingContext2D} context
 * @property {Camera} camera
 * @property {Scene} scene
 * @property {CSSStyleDeclaration} style has the colours and the font
 */

/** More links than this would be a grey fog, so an even sample of them is drawn. */
export const mostLinks = 12_000;

/** Up to this many links, each has room for its arrowhead and its width. */
const mostDetailedLinks = 600;

const turn = 2 * Math.PI;

/** @param {Frame} frame @param {string} name */
const colour = ({ style }, name) => style.getPropertyValue(`--${name}`);

/** @param {Frame} frame @param {number} node */
const place = ({ camera, scene }, node) => ({ left: camera.left + scene.x[node] * camera.scale, top: camera.top + scene.y[node] * camera.scale });

/**
 * Returns the radius of each node's dot: larger with its degree, and where nodes have more room.
 * @param {Frame} frame
 */
function dotSizes({ camera, scene }) {
  const least = Math.min(Math.max(0.16 * camera.scale / Math.sqrt(scene.ids.length), 0.8), 3.5);
  const most = scene.degree[scene.byDegree[0]] || 1;
  const growth = Math.min(camera.scale / 55, 6.5, Math.sqrt(most));
  return (/** @type {number} */ node) => least + growth * (scene.degree[node] / most) ** 0.6;
}

/** Makes the context take the disk's coordinates. @param {Frame} frame */
function enterDisk({ context, camera }) {
  context.save();
  context.transform(camera.scale, 0, 0, camera.scale, camera.left, camera.top);
}

/** @param {Frame} frame */
export function paintGround(frame) {
  const { context, camera, scene } = frame;
  enterDisk(frame);
  context.arc(0, 0, 1, 0, turn);
  context.fillStyle = colour(frame, 'disk');
  context.fill();

  // Lines of one device pixel take the browser's fastest path.
  const hairline = 0.99 / (camera.scale * devicePixelRatio);
  context.lineWidth = hairline;
  context.strokeStyle = colour(frame, 'present');
  const links = scene.ends.length / 2;
  const stride = Math.max(links / mostLinks, 1);
  const alpha = Math.min(5 * devicePixelRatio * Math.sqrt(camera.scale / 320 / (links / stride)), 0.5);
  const detailed = links <= mostDetailedLinks;
  context.globalAlpha = alpha;
  for (let at = 0; at < links; at += stride) {
    const k = Math.floor(at);
    if (scene.weights) context.globalAlpha = alpha * (0.7 + 0.9 * scene.weights[k]);
    if (scene.weights && detailed) context.lineWidth = hairline + 2 * scene.weights[k] ** 2 / camera.scale;
    strokeLink(context, scene, scene.ends[2 * k], scene.ends[2 * k + 1], scene.directed && detailed ? 7 / camera.scale : 0);
  }
  context.restore();
}

/** @param {Frame} frame */
export function paintNodes(frame) {
  const { context, camera: { width, height, scale, left, top }, scene } = frame;
  const size = dotSizes(frame);
  const colours = Object.fromEntries(['node', 'left', 'right'].map((tone) => [tone, colour(frame, tone)]));
  context.fillStyle = colours.node;
  context.globalAlpha = 0.8;
  for (let node = 0; node < scene.ids.length; node++) {
    const x = left + scene.x[node] * scale, y = top + scene.y[node] * scale;
    if (x < 0 || y < 0 || x > width || y > height) continue;
    const r = size(node);
    if (scene.sides) context.fillStyle = colours[scene.tone(node)];
    if (r < 1.3) { // a square this small looks the same, and costs far less
      context.fillRect(x - 0.9 * r, y - 0.9 * r, 1.8 * r, 1.8 * r);
    } else {
      context.beginPath();
      context.arc(x, y, r, 0, turn);
      context.fill();
    }
  }
}

/** @param {Frame} frame @param {Focus} focus @param {number} hovered a node, or -1 */
export function paintFocus(frame, focus, hovered) {
  const { scene, camera } = frame;
  const picked = scene.index.get(focus.node) ?? -1;
  /** @type {Map<number, string>} */
  const marked = new Map();
  for (const link of focus.links) {
    const { source, target, tone } = link;
    const [a, b] = [scene.index.get(source), scene.index.get(target)];
    if (a === undefined || b === undefined) continue;
    paintLink(frame, a, b, link);
    if (tone !== 'present') marked.set(a, tone).set(b, tone);
  }
  const forecast = [...marked.keys()];
  for (const partner of picked < 0 ? [] : scene.partners(picked)) if (!marked.has(partner)) paintDot(frame, partner, scene.tone(partner), 0);
  for (const [node, tone] of marked) paintDot(frame, node, scene.sides ? scene.tone(node) : tone, 1.5);
  const selected = [hovered, picked].filter((node) => node >= 0);
  for (const node of selected) paintDot(frame, node, 'ink', 2.5);

  const hubs = picked >= 0 ? [] : firstInView(frame, Math.min(camera.scale / 45, 40));
  paintLabels(frame, selected, [...forecast, ...hubs]);
}

/** The nodes on the screen with most links. @param {Frame} frame @param {number} most */
function firstInView({ scene, camera }, most) {
  const found = [];
  for (const node of scene.byDegree) {
    if (camera.sees(scene.x[node], scene.y[node])) found.push(node);
    if (found.length >= most) break;
  }
  return found;
}

/** @param {Frame} frame @param {number} a @param {number} b @param {Link} link */
function paintLink(frame, a, b, { tone, strength, weight = 0 }) {
  const { context, camera, scene } = frame;
  enterDisk(frame);
  context.strokeStyle = colour(frame, tone === 'present' ? 'node' : tone);
  context.globalAlpha = tone === 'present' ? strength : 0.95;
  context.lineWidth = (tone === 'present' ? 0.99 + 3 * weight ** 2 : 1.2 + 1.6 * strength) / camera.scale;
  if (tone === 'ending') context.setLineDash([6 / camera.scale, 3 / camera.scale]);
  strokeLink(context, scene, a, b, scene.directed ? 6 / camera.scale + 2.5 * context.lineWidth : 0);
  context.restore();
}

/** @param {Frame} frame @param {number} node @param {string} tone @param {number} extra pixels of radius */
function paintDot(frame, node, tone, extra) {
  const { context } = frame;
  const { left, top } = place(frame, node);
  context.beginPath();
  context.arc(left, top, dotSizes(frame)(node) + extra, 0, turn);
  if (extra) {
    context.lineWidth = 3;
    context.strokeStyle = colour(frame, 'disk');
    context.stroke();
  }
  context.fillStyle = colour(frame, tone);
  context.fill();
}

/**
 * Names nodes, in order. A line joins each name to its dot, which may be one of many.
 * @param {Frame} frame @param {number[]} selected always named @param {number[]} others named where there is room
 */
function paintLabels(frame, selected, others) {
  const { context, camera, scene, style } = frame;
  const size = dotSizes(frame);
  Object.assign(context, { font: `500 12px ${style.fontFamily}`, textBaseline: 'middle', lineWidth: 1 });
  const nodes = [...new Set([...selected, ...others])];
  const names = withoutSharedDomain(nodes.map((node) => scene.ids[node]));
  const dots = nodes.map((node, i) => ({ ...place(frame, node), radius: size(node) + 2, name: names[i], required: selected.includes(node) }));
  for (const label of placeLabels(dots, camera, (text) => context.measureText(text).width)) {
    const { dot, text, left, top, width } = label;
    const joint = nearestPoint(label, dot);
    context.beginPath();
    context.roundRect(left, top, width, labelHeight, 4);
    context.fillStyle = colour(frame, 'surface');
    context.fill();
    context.strokeStyle = colour(frame, 'unlinked');
    context.stroke();

    const heading = Math.atan2(joint.top - dot.top, joint.left - dot.left);
    context.beginPath();
    context.arc(dot.left, dot.top, dot.radius, heading, heading + turn);
    context.lineTo(joint.left, joint.top);
    context.strokeStyle = context.fillStyle = colour(frame, 'ink');
    context.stroke();
    context.fillText(text, left + labelPadding, top + labelHeight / 2 + 0.5);
  }
}
