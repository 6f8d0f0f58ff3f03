// Axes: a range, where its ticks go, and what they say.

import { compact } from '../ui/format.js';

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {(value: number) => number} share where a value lies, from 0 to 1; one out of range lies at the end
 * @property {(most: number) => number[]} ticks
 * @property {(value: number) => string} label
 */

/** @param {number} x */
const clamp = (x) => Math.min(Math.max(x, 0), 1);

/** @param {number[]} values */
const extent = (values) => [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];

/** The least of 1, 2 or 5 times a power of ten that is at least a length. @param {number} length */
function roundLength(length) {
  const decade = 10 ** Math.floor(Math.log10(length));
  return decade * ([1, 2, 5].find((m) => m * decade >= length * 0.999) ?? 10);
}

/** @param {number} low @param {number} high @param {number} gap */
function multiples(low, high, gap) {
  const first = Math.ceil(low / gap - 1e-9);
  return Array.from({ length: Math.floor(high / gap + 1e-9) - first + 1 }, (_, i) => Number(((first + i) * gap).toPrecision(12)));
}

/**
 * An axis that covers some values, and 0, from one round number to another.
 * @param {string} title @param {number[]} values @param {Axis['label']} [label]
 * @returns {Axis}
 */
export function linearAxis(title, values, label = compact) {
  const [least, most] = extent(values.some(Boolean) ? [0, ...values] : [0, 1]);
  const gap = roundLength((most - least) / 5);
  const low = Math.floor(least / gap) * gap;
  const high = Math.ceil(most / gap - 1e-9) * gap;
  return { title, label, share: (value) => clamp((value - low) / (high - low)), ticks: () => multiples(low, high, gap) };
}

/**
 * An axis of whole numbers, such as steps, that covers exactly some values.
 * @param {string} title @param {number[]} values @param {Axis['label']} [label]
 * @returns {Axis}
 */
export function wholeAxis(title, values, label = compact) {
  const [low, high] = extent(values);
  return {
    title,
    label,
    share: (value) => (high > low ? clamp((value - low) / (high - low)) : 0.5),
    ticks: (most) => multiples(low, high, roundLength(Math.max((high - low) / most, 1))),
  };
}

/**
 * A logarithmic axis over the decades of some probabilities, leaving out those of 0.
 * @param {string} title @param {number[]} values
 * @returns {Axis}
 */
export function logAxis(title, values) {
  const [least, most] = extent(values.filter((p) => p > 0).map(Math.log10));
  const high = Math.max(Math.ceil(most), -7);
  const low = Math.max(Math.min(Math.floor(least), high - 1), -8);
  return {
    title,
    label: (p) => (p < 1 ? `1 in ${compact(1 / p)}` : 'All'),
    share: (p) => clamp((Math.log10(p) - low) / (high - low)),
    ticks: (most) => multiples(low, high, Math.ceil((high - low) / most)).map((power) => Number(`1e${power}`)),
  };
}

/** @param {number} share */
export const percentTick = (share) => (share > 0 && share < 1e-6 ? share.toExponential() : `${compact(100 * share)}%`);
