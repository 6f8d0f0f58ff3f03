// A slider over the steps, which can also play them in order.

/** @import { Context } from '../context.js' */
import { latest, pause } from '../../ui/async.js';
import { button, h } from '../../ui/dom.js';

/** How long the handle must rest before its step is fetched. */
const dragPause = 60;
const playPause = 350;

/**
 * It starts at the step that the address names, or else at the newest.
 * @param {Context} context
 * @param {(step: number) => Promise<boolean>} show resolves to whether the step was shown
 */
export function stepSlider({ network: { step: last }, calendar, query, signal }, show) {
  const wanted = Number(query.get('step'));
  const value = Number.isInteger(wanted) && wanted >= 1 && wanted <= last ? wanted : last;
  const input = h('input', { type: 'range', min: 1, max: last, value, 'aria-label': 'Step' });
  const position = h('span', { class: 'caption position' });
  const play = button('Play', () => (playing ? stop() : playOn()));
  const nextSignal = latest(signal);
  let playing = false;

  /** @param {number} step */
  function moveTo(step) {
    input.valueAsNumber = step;
    input.ariaValueText = calendar.title(step);
    position.textContent = `${step} of ${last}`;
  }

  /** Ends whatever the slider was waiting to do, and returns the signal for what comes next. */
  function stop() {
    playing = false;
    play.textContent = 'Play';
    return nextSignal();
  }

  /** @param {number} step @param {number} [delay] */
  function goTo(step, delay = 0) {
    moveTo(step);
    pause(delay, stop()).then(() => show(step), () => {});
  }

  async function playOn() {
    const current = stop();
    playing = true;
    play.textContent = 'Pause';
    for (let step = input.valueAsNumber % last + 1; step <= last && !current.aborted; step++) {
      moveTo(step);
      const [shown] = await Promise.all([show(step), pause(playPause, current).catch(() => {})]);
      if (!shown) break;
    }
    if (!current.aborted) stop();
  }

  input.addEventListener('input', () => goTo(input.valueAsNumber, dragPause));
  return { element: h('div', { class: 'slider', hidden: last === 1 }, play, input, position), goTo, start: () => goTo(value) };
}
