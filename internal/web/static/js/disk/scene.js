// One step of a network, laid out in the unit disk.
//
// Angles are the embedding's. Radii are shifted so that all are positive, which
// keeps their differences, and then raised to a power that spreads the crowd at
// the rim. Links are geodesics of the hyperbolic plane, seen through the same map.

/** @import { Embedding } from '../api/types.js' */

/** Past this depth, nothing more would show and cosh would lose precision. */
const deepest = 30;
/** Where the median node should lie, as a share of the disk's radius. */
const medianPlace = 0.78;

export class Scene {
  /** @param {Embedding} embedding @param {[string, string][]} edges */
  constructor({ nodes }, edges) {
    const { depthOf, rim, power } = fitRadii(Float64Array.from(nodes, (node) => node.r).sort());
    this.rim = rim;
    this.power = power;
    this.ids = nodes.map((node) => node.id);
    this.index = new Map(this.ids.map((id, i) => [id, i]));
    /** Hyperbolic distance from the centre. */
    this.depth = Float64Array.from(nodes, (node) => depthOf(node.r));
    this.angle = Float64Array.from(nodes, (node) => node.theta);
    this.x = this.depth.map((depth, i) => this.reach(depth) * Math.cos(this.angle[i]));
    this.y = this.depth.map((depth, i) => -this.reach(depth) * Math.sin(this.angle[i]));
    /** Link k joins ends[2k] and ends[2k + 1]. */
    this.ends = new Int32Array(2 * edges.length);
    this.degree = new Int32Array(nodes.length);
    edges.forEach((edge, k) => edge.forEach((id, side) => {
      this.degree[this.ends[2 * k + side] = this.index.get(id) ?? 0]++;
    }));
    /** The nodes, from the one with most links. */
    this.byDegree = Int32Array.from(nodes.keys()).sort((a, b) => this.degree[b] - this.degree[a] || a - b);
  }

  /** How far from the centre a depth is drawn. @param {number} depth */
  reach(depth) {
    return (depth / this.rim) ** this.power;
  }

  /** @param {number} node */
  partners(node) {
    const found = [];
    for (let at = this.ends.indexOf(node); at >= 0; at = this.ends.indexOf(node, at + 1)) found.push(this.ends[at ^ 1]);
    return found;
  }

  /** The node nearest to a point, or -1 if none is within a distance. @param {number} x @param {number} y @param {number} within */
  nearest(x, y, within) {
    let [best, least] = [-1, within ** 2];
    for (const node of this.byDegree) {
      const squared = (this.x[node] - x) ** 2 + (this.y[node] - y) ** 2;
      if (squared < least) [best, least] = [node, squared];
    }
    return best;
  }

  /**
   * Adds the geodesic between two nodes to a path, halving it until each piece is nearly straight.
   * @param {CanvasPath} path @param {number} a @param {number} b @param {number} tolerance in units of the disk
   */
  trace(path, a, b, tolerance) {
    const { depth, angle } = this;
    const [sinhA, sinhB] = [Math.sinh(depth[a]), Math.sinh(depth[b])];
    const length = Math.acosh(Math.cosh(depth[a] - depth[b]) + 2 * sinhA * sinhB * Math.sin((angle[a] - angle[b]) / 2) ** 2);
    // On the hyperboloid, the point at s from A is (A sinh(length − s) + B sinh s) / sinh(length).
    const [scaleA, scaleB] = [sinhA / Math.sinh(length), sinhB / Math.sinh(length)];
    const [ax, ay, bx, by] = [scaleA * Math.cos(angle[a]), -scaleA * Math.sin(angle[a]), scaleB * Math.cos(angle[b]), -scaleB * Math.sin(angle[b])];

    /** @type {(s0: number, x0: number, y0: number, s1: number, x1: number, y1: number) => void} */
    const piece = (s0, x0, y0, s1, x1, y1) => {
      const s = (s0 + s1) / 2;
      const fromA = Math.sinh(length - s), fromB = Math.sinh(s);
      const u = ax * fromA + bx * fromB, v = ay * fromA + by * fromB;
      const norm = Math.sqrt(u * u + v * v), stretch = norm && this.reach(Math.asinh(norm)) / norm;
      const x = u * stretch, y = v * stretch, dx = x1 - x0, dy = y1 - y0;
      const bent = ((x - x0) * dy - (y - y0) * dx) ** 2 > tolerance ** 2 * (dx * dx + dy * dy);
      if (s1 - s0 > 8 || (bent && s1 - s0 > 0.02)) {
        piece(s0, x0, y0, s, x, y);
        piece(s, x, y, s1, x1, y1);
      } else {
        path.lineTo(x1, y1);
      }
    };
    path.moveTo(this.x[a], this.y[a]);
    if (length > 0) piece(0, this.x[a], this.y[a], length, this.x[b], this.y[b]);
  }
}

/**
 * Chooses the map from an embedding's radii, which may be any numbers, to depths. A few nodes
 * far from all the others stay at the rim or the centre rather than squeeze the rest.
 * @param {Float64Array} radii ascending
 */
function fitRadii(radii) {
  /** @param {number} share */
  const quantile = (share) => radii[Math.round(share * (radii.length - 1))] ?? 0;
  const outer = Math.min(quantile(1), quantile(0.98) + 2);
  const inner = Math.min(Math.max(quantile(0), quantile(0.02) - deepest / 2), outer);
  const squeeze = Math.min(deepest / (outer - inner), 1);
  // The innermost node keeps its own radius where that is plausible.
  const first = Math.min(Math.max(inner, 1 + (outer - inner) * squeeze / 4), 2 + 2 * Math.log(radii.length + 1));
  /** @param {number} r */
  const depthOf = (r) => first + (Math.min(Math.max(r, inner), outer) - inner) * squeeze;
  const rim = depthOf(outer) * 1.008;
  return { depthOf, rim, power: Math.min(Math.max(Math.log(medianPlace) / Math.log(depthOf(quantile(0.5)) / rim), 1), 2.5) };
}
