// Draws the charts of a backtest's report, from the figures that the report holds.

/** @import { Calibration, Model, Network } from './api/types.js' */
/** @import { Verdict } from './views/record/verdict.js' */
/** @import { Step } from './views/record/timelines.js' */
import { fill } from './ui/dom.js';
import { reliabilityCard } from './views/record/calibration.js';
import { distanceCards, parameterCards } from './views/record/paper.js';
import { scoreCards } from './views/record/timelines.js';
import { tones } from './views/record/verdict.js';

/** @typedef {Pick<Network, 'settings' | 'memory_horizon'> & {verdict: Verdict, models: Model[], horizon: number, steps: Step[], calibration: Calibration}} Figures */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Figures} */
const figures = JSON.parse(element('figures').textContent);
const { verdict, models, horizon, steps, calibration } = figures;
element('verdict').classList.add(tones[verdict.level]);
fill(element('record'), reliabilityCard(calibration.reliability, models), scoreCards(steps.filter((step) => step.scores), models, horizon));
fill(element('paper'), parameterCards(figures, steps), horizon === 1 && distanceCards(calibration));
