// The hyperbolic disk as a widget. Of its three layers, only the top one is painted
// at every frame of a gesture; links and nodes slide along, and are painted when it rests.

/** @import { Focus } from './paint.js' */
/** @import { Scene } from './scene.js' */
import { button, h } from '../ui/dom.js';
import { Camera } from './camera.js';
import { listenForGestures } from './gestures.js';
import { Layer } from './layer.js';
import { paintFocus, paintGround, paintNodes } from './paint.js';

const restMilliseconds = 140;
const pickPixels = 14;
const help = 'Network map. Plus and minus zoom, the arrow keys pan, 0 shows it all. N and P go through the nodes from the best linked, and Escape lets go.';

export class Disk {
  #camera = new Camera();
  #layers = { ground: new Layer(), nodes: new Layer(), focus: new Layer() };
  #surface = h('div', { class: 'surface', role: 'application', tabindex: 0, 'aria-label': help }, Object.values(this.#layers).map((layer) => layer.canvas));
  /** @type {Scene | undefined} */
  #scene;
  /** @type {Focus} */
  #focus = { node: '', links: [] };
  #hovered = -1;
  #stale = true;
  #frame = 0;
  #rest = 0;

  element = h('div', { class: 'disk' }, this.#surface, h('div', { class: 'zoom' },
    button('+', () => this.#zoomBy(2), { 'aria-label': 'Zoom in' }),
    button('−', () => this.#zoomBy(0.5), { 'aria-label': 'Zoom out' }),
    button('Fit', () => this.#zoomBy(0), { 'aria-label': 'Fit the whole disk' })));

  /**
   * @param {AbortSignal} signal
   * @param {(id: string, shift: boolean) => void} onPick called with '' for a click on nothing
   */
  constructor(signal, onPick) {
    listenForGestures(this.#surface, this.#camera, {
      moved: () => this.#moved(),
      pointed: (at) => this.#hover(at ? this.#nodeAt(at) : -1),
      clicked: (at, shift) => onPick(this.#scene?.ids[this.#nodeAt(at)] ?? '', shift),
    });
    this.#surface.addEventListener('keydown', (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const key = event.key.toLowerCase();
      if (key === 'n' || key === 'p') onPick(this.#neighbourInRank(key === 'n' ? 1 : -1), false);
      if (key === 'escape') onPick('', false);
    });
    new ResizeObserver(() => {
      Object.assign(this.#camera, { width: this.#surface.clientWidth, height: this.#surface.clientHeight });
      this.#repaint();
    }).observe(this.#surface);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#repaint(), { signal });
    document.fonts.addEventListener('loadingdone', () => this.#schedule(), { signal });
  }

  /** @param {Scene} scene */
  show(scene) {
    this.#scene = scene;
    this.#hovered = -1;
    this.#repaint();
  }

  /** Draws attention to a node and some links, and brings the node into view. @param {Focus} focus */
  focus(focus) {
    const node = this.#scene?.index.get(focus.node);
    if (this.#scene && node !== undefined && focus.node !== this.#focus.node && !this.#camera.sees(this.#scene.x[node], this.#scene.y[node])) {
      this.#camera.lookAt(this.#scene.x[node], this.#scene.y[node]);
      this.#stale = true;
    }
    this.#focus = focus;
    this.#surface.classList.toggle('focused', node !== undefined);
    this.#schedule();
  }

  /** Marks a node as the pointer does. @param {string} id '' for none */
  point(id) {
    this.#hover(this.#scene?.index.get(id) ?? -1);
  }

  /** @param {{left: number, top: number}} at */
  #nodeAt({ left, top }) {
    const { x, y } = this.#camera.toDisk(left, top);
    return this.#scene?.nearest(x, y, pickPixels / this.#camera.scale) ?? -1;
  }

  /** @param {1 | -1} direction */
  #neighbourInRank(direction) {
    if (!this.#scene) return '';
    const { byDegree, index, ids } = this.#scene;
    const rank = byDegree.indexOf(index.get(this.#focus.node) ?? -1);
    return ids[byDegree[Math.min(Math.max(rank + direction, 0), ids.length - 1)]] ?? '';
  }

  /** @param {number} node */
  #hover(node) {
    if (node === this.#hovered) return;
    this.#hovered = node;
    this.#surface.classList.toggle('pointing', node >= 0);
    this.#schedule();
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    const node = this.#scene?.index.get(this.#focus.node);
    this.#camera.zoomBy(factor);
    if (this.#scene && node !== undefined) this.#camera.lookAt(this.#scene.x[node], this.#scene.y[node]);
    this.#repaint();
  }

  #moved() {
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => this.#repaint(), restMilliseconds);
    this.#schedule();
  }

  #repaint() {
    this.#stale = true;
    this.#schedule();
  }

  #schedule() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.#scene && this.#camera.width) this.#paint(this.#scene);
    });
  }

  /** @param {Scene} scene */
  #paint(scene) {
    const { ground, nodes, focus } = this.#layers;
    const camera = this.#camera;
    const style = getComputedStyle(this.#surface);
    /** @param {Layer} layer */
    const frameOf = (layer) => ({ context: layer.begin(camera), camera, scene, style });
    if (this.#stale) {
      paintGround(frameOf(ground));
      paintNodes(frameOf(nodes));
    } else {
      ground.follow(camera);
      nodes.follow(camera);
    }
    paintFocus(frameOf(focus), this.#focus, this.#hovered);
    this.#surface.classList.toggle('zoomed', camera.zoom > 1);
    this.#stale = false;
  }
}
