// The chart of forecast against outcome, by probability.

/** @import { Calibration, Model, Tally } from '../../api/types.js' */
/** @import { Series } from '../../charts/chart.js' */
import { linearAxis, logAxis, percentTick } from '../../charts/axis.js';
import { chart } from '../../charts/chart.js';
import { segmented } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { chance, count, counted, modelNames } from '../../ui/format.js';
import { card, empty } from '../../ui/parts.js';

/** A rate from fewer pairs or links than these is mostly noise. */
const least = { pairs: 20, links: 3 };

/** @param {Tally} bin */
export const telling = (bin) => bin.pairs >= least.pairs;

/** Whether a bin can be judged on a logarithmic axis. @param {Tally} bin */
export const eventful = (bin) => telling(bin) && Math.max(bin.expected_links, bin.observed_links) >= least.links;

/** @param {Tally} bin */
export const outcome = (bin) => `Forecast ${chance(bin.predicted)}, observed ${chance(bin.empirical)}\n${count(bin.observed_links)} of ${counted(bin.pairs, 'pair')} linked`;

export const tooFew = () => empty('There are too few pairs to draw this yet.');

/** @param {Calibration['reliability']} reliability @param {Model[]} models */
export function reliabilityCard(reliability, models) {
  const plot = h('div');
  /** @param {string} scale */
  const draw = (scale) => fill(plot, reliabilityChart(reliability, models, scale === 'Log'));
  draw('Log');
  const hollow = models.some((model) => reliability[model]?.some((bin) => eventful(bin) && !bin.observed_links));
  const element = card('Do the chances come true?',
    `Each dot stands for pairs that were given about the same chance. On the diagonal, they linked as often as was said. Below it the forecast was too high, and above it too low.${hollow ? ' No pair of a hollow dot linked.' : ''}`,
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
  return chart({ title: 'Observed against forecast probability', x: axis('Chance that was given'), y: axis('Share that linked'), series: [diagonal, ...series], height: 560 });
}
