// Turns the mouse, fingers and keys into moves of the camera.

/** @import { Camera } from './camera.js' */

/**
 * @typedef {object} Listener
 * @property {() => void} moved the camera has changed
 * @property {(at: {left: number, top: number} | null) => void} pointed
 * @property {(at: {left: number, top: number}, shift: boolean) => void} clicked
 */

/** Pixels that a press may wander and still be a click. */
const slack = 5;
const keyPan = 60;

/** @param {HTMLElement} surface @param {Camera} camera @param {Listener} listener */
export function listenForGestures(surface, camera, listener) {
  /** @type {Map<number, {left: number, top: number}>} */
  const pressed = new Map();
  let travelled = 0;

  /** @param {MouseEvent} event */
  function position(event) {
    const box = surface.getBoundingClientRect();
    return { left: event.clientX - box.left, top: event.clientY - box.top };
  }

  surface.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    travelled = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, position(event));
  });
  surface.addEventListener('pointermove', (event) => {
    const [from, to] = [pressed.get(event.pointerId), position(event)];
    if (!from) {
      listener.pointed(to);
      return;
    }
    const anchor = [...pressed.values()].find((other) => other !== from);
    pressed.set(event.pointerId, to);
    travelled += distance(from, to);
    if (anchor) camera.zoomBy(distance(anchor, to) / distance(anchor, from) || 1, anchor.left, anchor.top);
    else camera.pan(to.left - from.left, to.top - from.top);
    listener.moved();
  });
  surface.addEventListener('pointerup', (event) => {
    if (pressed.delete(event.pointerId) && travelled < slack) listener.clicked(position(event), event.shiftKey);
  });
  surface.addEventListener('pointercancel', (event) => pressed.delete(event.pointerId));
  surface.addEventListener('pointerleave', () => listener.pointed(null));

  surface.addEventListener('wheel', (event) => {
    if (camera.zoom === 1 && event.deltaY > 0) return; // the page may scroll
    event.preventDefault();
    const { left, top } = position(event);
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    camera.zoomBy(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), left, top); // a trackpad's pinch sets ctrlKey
    listener.moved();
  }, { passive: false });

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: () => camera.pan(keyPan, 0),
    ArrowRight: () => camera.pan(-keyPan, 0),
    ArrowUp: () => camera.pan(0, keyPan),
    ArrowDown: () => camera.pan(0, -keyPan),
    '+': () => camera.zoomBy(1.5),
    '=': () => camera.zoomBy(1.5),
    '-': () => camera.zoomBy(1 / 1.5),
    0: () => camera.zoomBy(0),
  };
  surface.addEventListener('keydown', (event) => {
    const move = keys[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move();
    listener.moved();
  });
}

/** @param {{left: number, top: number}} a @param {{left: number, top: number}} b */
const distance = (a, b) => Math.hypot(a.left - b.left, a.top - b.top);
