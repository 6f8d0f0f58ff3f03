// A chart of lines and dots in SVG. It fits its container, and tells any point to the pointer or the arrow keys.

/** @import { Axis } from './axis.js' */
import { fill, h, styled, svg } from '../ui/dom.js';
import { key } from '../ui/parts.js';

/** @typedef {{x: number, y: number, tip: string, hollow?: boolean, low?: number, high?: number}} Point with low and high, it has a whisker */

/**
 * @typedef {object} Series
 * @property {string} [name] for the legend
 * @property {string} tone a class that sets the colour
 * @property {'line' | 'dashed' | 'dots'} shape
 * @property {Point[]} points one whose tip is '' is only drawn
 */

/** @typedef {{title: string, x: Axis, y: Axis, series: Series[], height?: number}} Plot */
/** @typedef {{left: number, top: number, tip: string, tone: string}} Spot */

const margin = { top: 26, right: 16, bottom: 40, left: 62 };

/** @param {Plot} plot */
export function chart(plot) {
  const height = Math.min(plot.height ?? 240, Math.max(innerWidth - 60, 240)); // on a phone, no taller than it is wide
  const picture = svg('svg', { height, width: '100%', 'aria-hidden': 'true' });
  const area = h('div', { class: 'plot', role: 'group', tabindex: 0, 'aria-label': `${plot.title}. The arrow keys read its points.` }, picture);
  const inspect = inspector(area);
  new ResizeObserver(() => {
    if (area.clientWidth) inspect(draw(picture, plot, area.clientWidth, height));
  }).observe(area);
  const named = plot.series.filter((series) => series.name);
  return h('div', { class: 'chart' }, area, h('div', { class: 'legend' }, named.length > 1 && named.map(({ tone, name, shape }) => key(tone, name, shape))));
}

/**
 * @param {SVGSVGElement} picture @param {Plot} plot @param {number} width @param {number} height
 * @returns {Spot[]}
 */
function draw(picture, { x, y, series }, width, height) {
  const [right, bottom] = [width - margin.right, height - margin.bottom];
  /** @param {number} value */
  const left = (value) => margin.left + x.share(value) * (right - margin.left);
  /** @param {number} value */
  const top = (value) => bottom - y.share(value) * (bottom - margin.top);

  /** @param {Series} series */
  function marks({ tone, shape, points }) {
    const line = shape !== 'dots' && svg('polyline', { points: points.map((p) => `${left(p.x).toFixed(1)},${top(p.y).toFixed(1)}`).join(' ') });
    const dotted = shape === 'dots' || points.length === 1 ? points : [];
    const whiskers = points.map(({ x: at, low, high }) => low !== undefined && high !== undefined
      && svg('path', { class: 'whisker', d: `M${left(at) - 4},${top(low)}h8m-4,0V${top(high)}m-4,0h8` }));
    return svg('g', { class: `series ${shape} ${tone}` }, line, whiskers, dotted.map((p) => svg('circle', { cx: left(p.x), cy: top(p.y), r: 3.5, class: p.hollow ? 'hollow' : undefined })));
  }

  fill(picture,
    y.ticks(Math.floor(height / 36)).flatMap((value) => [
      svg('line', { class: value === 0 ? 'grid zero' : 'grid', x1: margin.left, x2: right, y1: top(value), y2: top(value) }),
      svg('text', { x: margin.left - 8, y: top(value) + 4, 'text-anchor': 'end' }, y.label(value)),
    ]),
    x.ticks(Math.max(Math.floor(width / 85), 3)).flatMap((value) => [
      svg('line', { class: 'grid zero', x1: left(value), x2: left(value), y1: bottom, y2: bottom + 4 }),
      svg('text', { x: left(value), y: bottom + 18, 'text-anchor': 'middle' }, x.label(value)),
    ]),
    svg('text', { x: 0, y: 11 }, y.title),
    svg('text', { x: (margin.left + right) / 2, y: height - 4, 'text-anchor': 'middle' }, x.title),
    series.map(marks));
  return series.flatMap(({ tone, points }) => points.filter((p) => p.tip).map((p) => ({ left: left(p.x), top: top(p.y), tip: p.tip, tone })));
}

/**
 * Shows the tip of the spot under the pointer, or of the one that the arrow keys have reached.
 * @param {HTMLElement} area
 * @returns {(spots: Spot[]) => void} sets the spots
 */
function inspector(area) {
  const overlay = h('div', { role: 'status' });
  area.append(overlay);
  /** @type {Spot[]} */
  let spots = [];
  let shown = -1;

  /** @param {number} index -1 for none */
  function show(index) {
    if (index === shown) return;
    shown = index;
    const spot = spots[index];
    const side = spot?.left > area.clientWidth / 2 ? 'before' : 'after';
    fill(overlay, spot && styled(h('div', { class: `spot ${spot.tone}` }, h('div', { class: `tip ${side}` }, spot.tip)), { left: `${spot.left}px`, top: `${spot.top}px` }));
  }

  /** @param {PointerEvent} event */
  function point(event) {
    const box = area.getBoundingClientRect();
    const distances = spots.map((spot) => Math.hypot(3 * (spot.left + box.left - event.clientX), spot.top + box.top - event.clientY));
    show(distances.indexOf(distances.reduce((a, b) => Math.min(a, b), Infinity)));
  }

  area.addEventListener('pointermove', point);
  area.addEventListener('pointerdown', point);
  area.addEventListener('pointerleave', (event) => event.pointerType === 'mouse' && show(-1));
  area.addEventListener('blur', () => show(-1));
  area.addEventListener('keydown', (event) => {
    const next = { ArrowRight: (shown + 1) % spots.length, ArrowLeft: (shown > 0 ? shown : spots.length) - 1, Escape: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    show(next);
  });
  return (drawn) => {
    show(-1);
    spots = drawn;
  };
}
