// Draws one link, in the disk's coordinates.

/** @import { Scene } from './scene.js' */

/** An arrowhead stands this far along its link, so that those of a link and its reverse are both seen. */
const arrowAt = 0.62;

/**
 * Strokes a link with the context's style.
 * @param {CanvasRenderingContext2D} context @param {Scene} scene @param {number} source @param {number} target
 * @param {number} arrow the length of its arrowhead, or 0 for none
 */
export function strokeLink(context, scene, source, target, arrow) {
  const { x, y } = scene.geodesic(source, target);
  context.beginPath();
  context.moveTo(x[0], y[0]);
  context.bezierCurveTo(x[1], y[1], x[2], y[2], x[3], y[3]);
  context.stroke();
  if (!arrow) return;

  const [[tipX, slopeX], [tipY, slopeY]] = [x, y].map(atArrow);
  const heading = Math.atan2(slopeY, slopeX);
  context.beginPath();
  context.moveTo(tipX, tipY);
  for (const barb of [heading - 0.42, heading + 0.42]) context.lineTo(tipX - arrow * Math.cos(barb), tipY - arrow * Math.sin(barb));
  context.fillStyle = context.strokeStyle;
  context.fill();
}

/** Returns a cubic curve's coordinate at the arrowhead, and its slope there, by De Casteljau's algorithm. @param {number[]} points */
function atArrow(points) {
  /** @param {number[]} list */
  const reduce = (list) => list.slice(1).map((next, i) => list[i] + arrowAt * (next - list[i]));
  const [from, to] = reduce(reduce(points));
  return [from + arrowAt * (to - from), to - from];
}
