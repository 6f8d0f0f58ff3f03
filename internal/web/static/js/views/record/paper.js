// The paper's figures: the closed form's parameters, and its forecasts by effective distance.

/** @import { Calibration, DistanceBin, Network } from '../../api/types.js' */
/** @import { Series } from '../../charts/chart.js' */
/** @import { Step } from './timelines.js' */
import { linearAxis, percentTick, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { Calendar } from '../../ui/calendar.js';
import { fixed } from '../../ui/format.js';
import { card } from '../../ui/parts.js';
import { eventful, outcome, telling, tooFew } from './calibration.js';
import { timeline } from './timelines.js';

/** How many values of Φ get a curve; each has a colour of its own. */
const mostCurves = 5;
/** A curve has a hump to the eye if both its ends lie below this share of its peak. */
const humpEnds = 0.8;

/** @param {Pick<Network, 'settings' | 'memory_horizon'>} network @param {Step[]} steps */
export function parameterCards({ settings, memory_horizon }, steps) {
  /** @param {number} value */
  const spell = (value) => fixed(value, 3);
  const horizon = memory_horizon !== null && memory_horizon < 1e4
    ? `A link now fades to a hundredth of its weight in ${new Calendar(steps).span(memory_horizon)}.`
    : 'Old links now count almost as much as new ones.';
  return [
    card('Persistence', `How strongly links last (ω1), and how strongly never-linked pairs stay apart (ω2), ${settings.parameters ? 'as pinned by the settings' : 'refitted at every step'}.`,
      timeline('ω1 and ω2 at each step', steps, [
        { name: 'ω1', tone: 'memory', shape: 'line', of: (step) => step.parameters?.omega1 },
        { name: 'ω2', tone: 'geometry', shape: 'line', of: (step) => step.parameters?.omega2 },
      ], spell, () => linearAxis('ω', [1]))),
    card('Memory', `The higher λ, the sooner a pair’s past is forgotten. ${horizon}`,
      timeline('λ at each step', steps, [{ name: 'λ', tone: 'memory', shape: 'line', of: (step) => step.parameters?.lambda }], spell, (values) => linearAxis('λ', values))),
  ];
}

/** @param {Pick<Calibration, 'ever_linked' | 'never_linked'>} calibration */
export function distanceCards({ ever_linked, never_linked }) {
  const firstLinks = never_linked.filter(telling);
  const drawn = firstLinks.slice(0, firstLinks.findLastIndex(eventful) + 2);
  const hump = hasHump(drawn.map((bin) => bin.predicted)) && drawn.some(eventful);
  return [
    card('Pairs that have linked before', 'The chance of a link by effective distance, for each strength of memory Φ. Lines are the closed form’s forecasts, and dots what happened.', everLinked(ever_linked.filter(telling))),
    card('Pairs that have never linked', `The chance of a first link by effective distance.${hump ? ' The forecast has a hump, because a very close pair that has still not linked probably never will.' : ''}`, neverLinked(drawn)),
  ];
}

/** @param {number[]} curve */
const hasHump = (curve) => Math.max(curve[0], curve[curve.length - 1]) < humpEnds * Math.max(...curve);

/** @param {DistanceBin[]} bins @param {string} tone @param {string} heading of each tip @returns {[Series, Series]} */
const predictedAndObserved = (bins, tone, heading) => [
  { tone, shape: 'line', points: bins.map((bin) => ({ x: bin.effective_distance, y: bin.predicted, tip: '' })) },
  { tone, shape: 'dots', points: bins.map((bin) => ({ x: bin.effective_distance, y: bin.empirical, tip: `${heading} ${fixed(bin.effective_distance, 0)}\n${outcome(bin)}` })) },
];

/** @param {DistanceBin[]} bins */
function everLinked(bins) {
  const seen = [...new Set(bins.map((bin) => bin.phi))];
  const shown = new Set(Array.from({ length: mostCurves }, (_, i) => seen[Math.round(i * (seen.length - 1) / (mostCurves - 1))]));
  if (!seen.length) return tooFew();
  const series = [...shown].flatMap((phi, i) => {
    const name = `Φ ≈ ${phi}`;
    const [predicted, observed] = predictedAndObserved(bins.filter((bin) => bin.phi === phi), `level-${i}`, `${name}, distance`);
    return [{ ...predicted, name }, observed];
  });
  return chart({ title: 'Chance of a link by effective distance and memory', x: distanceAxis(series), y: linearAxis('Chance of a link', [1], percentTick), series });
}

/** @param {DistanceBin[]} drawn */
function neverLinked(drawn) {
  if (!drawn.some(eventful)) return tooFew();
  const [predicted, observed] = predictedAndObserved(drawn, 'closed_form', 'Distance');
  const series = [{ ...predicted, name: 'Closed form' }, { ...observed, name: 'Observed', tone: 'observed' }];
  const y = linearAxis('Chance of a first link', drawn.flatMap((bin) => [bin.predicted, bin.empirical]), percentTick);
  return chart({ title: 'Chance of a first link by effective distance', x: distanceAxis(series), y, series });
}

/** @param {Series[]} series */
const distanceAxis = (series) => wholeAxis('Effective distance, aligned across steps', series.flatMap(({ points }) => points.map((point) => point.x)));
