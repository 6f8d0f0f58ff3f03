// Finds room for the names on the map, so that none can be taken for another dot's.

/** @typedef {{left: number, top: number, radius: number}} Dot on the screen */
/** @typedef {Dot & {name: string, required?: boolean}} Named a required one gets a label even where it is crowded */
/** @typedef {{dot: Named, text: string, left: number, top: number, width: number}} Label left and top are those of its corner */

export const labelHeight = 18;
/** From the dot's edge to its label, which a line bridges. */
const gap = 7;
/** Other dots stay this much further from a label than its own does. */
const clearance = 5;
/** Between a label's edge and its text. */
export const labelPadding = 4;
/** A wider label would hide too much of the map. It holds about 70 letters. */
const widestLabel = 460;

/**
 * Labels the dots in order, and passes over those that have no room.
 * @param {Named[]} dots all those that stand out on the map
 * @param {{width: number, height: number}} screen @param {(text: string) => number} measure
 */
export function placeLabels(dots, screen, measure) {
  /** @type {Label[]} */
  const labels = [];
  for (const dot of dots) {
    if (dot.left < 0 || dot.left > screen.width || dot.top < 0 || dot.top > screen.height) continue;
    const options = positions(dot, screen, (text) => measure(text) + 2 * labelPadding);
    /** How many other labels and dots are in a label's way. @param {Label} label */
    const clashes = (label) => labels.filter((other) => overlap(label, other)).length
      + dots.filter((other) => other !== dot && distance(label, other) <= gap + clearance).length;
    const [best] = options.map((label) => ({ label, count: clashes(label) })).sort((a, b) => a.count - b.count);
    const covered = labels.some((other) => distance(other, dot) < 0);
    if (best && (dot.required || (best.count === 0 && !covered))) labels.push(best.label);
  }
  return labels;
}

/**
 * The places on the screen for a dot's label: outwards, inwards, above and below.
 * @param {Named} dot @param {{width: number, height: number}} screen @param {(text: string) => number} widthOf
 * @returns {Label[]}
 */
function positions(dot, screen, widthOf) {
  const reach = dot.radius + gap;
  const outwards = dot.left < screen.width / 2 ? -1 : 1;
  const text = cut(dot.name, Math.min(screen.width, widestLabel), widthOf);
  const width = widthOf(text);
  /** @param {number} side */
  const beside = (side) => ({ dot, text, width, left: side > 0 ? dot.left + reach : dot.left - reach - width, top: dot.top - labelHeight / 2 });
  const centred = Math.max(Math.min(dot.left - width / 2, screen.width - width), 0);
  return [
    beside(outwards),
    beside(-outwards),
    ...[dot.top - reach - labelHeight, dot.top + reach].map((top) => ({ dot, text, width, left: centred, top })),
  ].filter((label) => label.left >= 0 && label.left + width <= screen.width && label.top >= 0 && label.top + labelHeight <= screen.height);
}

/** @param {string} name @param {number} room @param {(text: string) => number} widthOf */
function cut(name, room, widthOf) {
  if (widthOf(name) <= room) return name;
  const letters = [...name];
  let kept = Math.ceil(letters.length * room / widthOf(name));
  while (kept > 1 && widthOf(`${letters.slice(0, kept).join('')}…`) > room) kept--;
  return `${letters.slice(0, kept).join('')}…`;
}

/** The point of a label that is nearest to a dot. @param {Label} label @param {Dot} dot */
export const nearestPoint = ({ left, top, width }, dot) =>
  ({ left: Math.min(Math.max(dot.left, left), left + width), top: Math.min(Math.max(dot.top, top), top + labelHeight) });

/** From a label's edge to a dot's. @param {Label} label @param {Dot} dot */
function distance(label, dot) {
  const { left, top } = nearestPoint(label, dot);
  return Math.hypot(left - dot.left, top - dot.top) - dot.radius;
}

/** @param {Label} a @param {Label} b */
const overlap = (a, b) => Math.abs(a.top - b.top) < labelHeight + 2 && a.left < b.left + b.width + 2 && b.left < a.left + a.width + 2;
