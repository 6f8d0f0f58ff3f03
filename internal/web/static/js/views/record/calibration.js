// Charts of forecast against outcome: by probability, and by effective distance as in the paper.

/** @import { Calibration, DistanceBin, Model, Tally } from '../../api/types.js' */
/** @import { Series } from '../../charts/chart.js' */
import { linearAxis, logAxis, percentTick, wholeAxis } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { segmented } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { chance, count, counted, fixed, modelNames } from '../../ui/format.js';
import { card, empty } from '../../ui/parts.js';

/** A rate from fewer pairs or links than these is mostly noise. */
const least = { pairs: 20, links: 3 };
/** How many values of Φ get a curve; each has a colour of its own. */
const mostCurves = 5;

/** @param {Tally} bin */
const telling = (bin) => bin.pairs >= least.pairs;

/** Whether a bin can be judged on a logarithmic axis. @param {Tally} bin */
const eventful = (bin) => telling(bin) && Math.max(bin.expected_links, bin.observed_links) >= least.links;

/** @param {Tally} bin */
const outcome = (bin) => `Forecast ${chance(bin.predicted)}, observed ${chance(bin.empirical)}\n${count(bin.observed_links)} of ${counted(bin.pairs, 'pair')} linked`;

const tooFew = () => empty('There are too few pairs to draw this yet.');

/** @param {Calibration} calibration @param {Model[]} models @param {number} horizon */
export function calibrationCards({ reliability, horizons, ever_linked, never_linked }, models, horizon) {
  if (horizon > 1) return [reliabilityCard(horizons?.find((each) => each.horizon === horizon)?.reliability ?? {}, models)];
  return [
    reliabilityCard(reliability, models),
    card('Pairs that have linked before', 'The chance of a link by effective distance, for several strengths of memory Φ. Lines are the closed form’s forecasts, and dots what happened.', everLinked(ever_linked.filter(telling))),
    card('Pairs that have never linked', 'The same for first links. The model predicts a hump: a very close pair that has still not linked probably never will.', neverLinked(never_linked.filter(telling))),
  ];
}

/** @param {Calibration['reliability']} reliability @param {Model[]} models */
function reliabilityCard(reliability, models) {
  const plot = h('div');
  /** @param {string} scale */
  const draw = (scale) => fill(plot, reliabilityChart(reliability, models, scale === 'Log'));
  draw('Log');
  const element = card('Reliability', 'Of the pairs given some probability, the share that then linked. On the diagonal, a probability means what it says; below it, the forecast was too high. Hollow dots had no link.',
    segmented('Scale', ['Log', 'Linear'], String, 'Log', draw), plot);
  element.classList.add('tall');
  return element;
}

/** @param {Calibration['reliability']} reliability @param {Model[]} models @param {boolean} logarithmic */
function reliabilityChart(reliability, models, logarithmic) {
  /** @type {Series[]} */
  const series = models.map((model) => ({
    name: modelNames[model], tone: model, shape: 'dots',
    points: (reliability[model] ?? []).filter(eventful).map((bin) => ({ x: bin.predicted, y: bin.empirical, hollow: !bin.observed_links, tip: `${modelNames[model]}\n${outcome(bin)}` })),
  }));
  const values = series.flatMap(({ points }) => points.flatMap(({ x, y }) => [x, y]));
  if (!values.length) return tooFew();
  /** @param {string} title */
  const axis = (title) => (logarithmic ? logAxis(title, [1, ...values]) : linearAxis(title, [1], percentTick));
  /** @type {Series} */
  const diagonal = { name: 'Perfect', tone: 'observed', shape: 'dashed', points: [0, 1].map((p) => ({ x: p, y: p, tip: '' })) };
  return chart({ title: 'Observed against forecast probability', x: axis('Forecast probability'), y: axis('Share that linked'), series: [diagonal, ...series], height: 560 });
}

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

/** @param {DistanceBin[]} bins */
function neverLinked(bins) {
  const drawn = bins.slice(0, bins.findLastIndex(eventful) + 2);
  if (!drawn.some(eventful)) return tooFew();
  const [predicted, observed] = predictedAndObserved(drawn, 'closed_form', 'Distance');
  const series = [{ ...predicted, name: 'Closed form' }, { ...observed, name: 'Observed', tone: 'observed' }];
  const y = linearAxis('Chance of a first link', drawn.flatMap((bin) => [bin.predicted, bin.empirical]), percentTick);
  return chart({ title: 'Chance of a first link by effective distance', x: distanceAxis(series), y, series });
}

/** @param {Series[]} series */
const distanceAxis = (series) => wholeAxis('Effective distance, aligned across steps', series.flatMap(({ points }) => points.map((point) => point.x)));
