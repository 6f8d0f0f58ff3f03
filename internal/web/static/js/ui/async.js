// Waiting for the server: loading and error states, and making sure that a late answer never wins.

/** @import { Content } from './dom.js' */
import { Problem } from '../api/http.js';
import { button, fill, h } from './dom.js';
import { sentence } from './format.js';
import { notice } from './parts.js';

/**
 * Returns a source of signals, each of which aborts the one before it.
 * @param {AbortSignal} parent aborts them all
 */
export function latest(parent) {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return AbortSignal.any([parent, controller.signal]);
  };
}

/** @param {number} milliseconds @param {AbortSignal} signal @returns {Promise<void>} */
export function pause(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    setTimeout(() => (signal.aborted ? reject(signal.reason) : resolve()), milliseconds);
  });
}

/** The page has a search box where the server names a route. */
const adviceForPrograms = /, and GET \S+\/nodes\?q=.*| In an address, .*/;

/** @param {unknown} error */
export const explain = (error) => sentence((error instanceof Error ? error.message : String(error)).replace(adviceForPrograms, ''));

/** @param {unknown} error @param {() => void} retry */
export function failure(error, retry) {
  if (!(error instanceof Problem)) console.error(error);
  const lasting = error instanceof Problem && [400, 404, 413, 422].includes(error.status);
  return notice('bad', explain(error), !lasting && button('Try again', retry));
}

const loading = () => h('p', { class: 'loading', role: 'status' }, 'Loading…');

/**
 * A part of the page whose content comes from the server. It keeps what it has,
 * dimmed, until the newest content arrives.
 * @param {AbortSignal} parent @param {HTMLElement} [element]
 */
export function region(parent, element = h('div', { class: 'stack' })) {
  const nextSignal = latest(parent);

  /** @param {(signal: AbortSignal) => Content | Promise<Content>} build */
  async function show(build) {
    const signal = nextSignal();
    element.ariaBusy = 'true';
    if (!element.firstChild) fill(element, loading());
    try {
      const content = await build(signal);
      if (!signal.aborted) fill(element, content);
    } catch (error) {
      if (!signal.aborted) fill(element, failure(error, () => show(build)));
    }
    if (!signal.aborted) element.ariaBusy = null;
  }

  return { element, show };
}

/**
 * A region that is filled once.
 * @param {AbortSignal} signal @param {(signal: AbortSignal) => Promise<Content>} build
 */
export function loaded(signal, build) {
  const { element, show } = region(signal);
  show(build);
  return element;
}

/**
 * A button that waits for the server, and shows a refusal beside itself.
 * @param {string} label @param {() => Promise<void>} act @param {string} [style]
 */
export function actionButton(label, act, style) {
  const outcome = h('span', { class: 'refusal', role: 'alert' });
  const control = button(label, async () => {
    if (control.ariaDisabled) return;
    control.ariaDisabled = 'true';
    fill(outcome);
    await act().catch((error) => fill(outcome, explain(error)));
    control.ariaDisabled = null;
  }, { class: style });
  return h('span', { class: 'action' }, control, outcome);
}
