// Which part of the disk is in view. Screen coordinates are CSS pixels.

const mostZoom = 400;
const padding = 12;

export class Camera {
  width = 0;
  height = 0;
  zoom = 1;
  /** The point of the disk at the middle of the screen. */
  x = 0;
  y = 0;

  /** Pixels to the disk's radius. */
  get scale() {
    return this.zoom * Math.max(Math.min(this.width, this.height) / 2 - padding, 1);
  }

  /** Where the disk's centre is on the screen. */
  get left() {
    return this.width / 2 - this.x * this.scale;
  }

  get top() {
    return this.height / 2 - this.y * this.scale;
  }

  /** @param {number} left @param {number} top */
  toDisk(left, top) {
    return { x: (left - this.left) / this.scale, y: (top - this.top) / this.scale };
  }

  /** Moves the picture by some pixels, as far as keeps the disk in view. @param {number} right @param {number} down */
  pan(right, down) {
    this.lookAt(this.x - right / this.scale, this.y - down / this.scale);
  }

  /** @param {number} x @param {number} y */
  lookAt(x, y) {
    const leash = Math.min(1.5 * (1 - 1 / this.zoom), 1);
    const pull = Math.min(leash / Math.hypot(x, y) || 0, 1);
    this.x = x * pull;
    this.y = y * pull;
  }

  /** Zooms about a point of the screen. @param {number} factor @param {number} left @param {number} top */
  zoomBy(factor, left = this.width / 2, top = this.height / 2) {
    const held = this.toDisk(left, top);
    this.zoom = Math.min(Math.max(this.zoom * factor, 1), mostZoom);
    this.lookAt(held.x - (left - this.width / 2) / this.scale, held.y - (top - this.height / 2) / this.scale);
  }

  /** Whether a point of the disk is on the screen. @param {number} x @param {number} y */
  sees(x, y) {
    return Math.abs(x - this.x) * this.scale < this.width / 2 && Math.abs(y - this.y) * this.scale < this.height / 2;
  }
}
