// One of the disk's stacked canvases. While the camera moves, a layer need not be
// painted again: the browser can slide and stretch what it has, at almost no cost.

/** @import { Camera } from './camera.js' */
import { h } from '../ui/dom.js';

export class Layer {
  canvas = h('canvas');
  #context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext('2d'));
  #painted = { scale: 1, left: 0, top: 0 };

  /**
   * Clears the layer, and returns a context in CSS pixels.
   * @param {Camera} camera
   */
  begin({ width, height, scale, left, top }) {
    const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (this.canvas.width !== across || this.canvas.height !== down) Object.assign(this.canvas, { width: across, height: down });
    this.#painted = { scale, left, top };
    this.canvas.style.transform = '';
    this.#context.reset();
    this.#context.scale(devicePixelRatio, devicePixelRatio);
    return this.#context;
  }

  /** Moves the last painting to where the camera would now see it. @param {Camera} camera */
  follow({ scale, left, top }) {
    const growth = scale / this.#painted.scale;
    this.canvas.style.transform = `translate(${left - growth * this.#painted.left}px, ${top - growth * this.#painted.top}px) scale(${growth})`;
  }
}
