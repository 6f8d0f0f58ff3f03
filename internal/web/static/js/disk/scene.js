// One step of a network, laid out in the Poincaré disk.
//
// Angles are the embedding's. Radii keep their order but are pulled in, because
// at true scale nearly every node would lie within a pixel of the rim.

/** @import { Embedding, Graph, Settings } from '../api/types.js' */

/** Where nodes lie, as shares of the disk's radius. */
const places = { innermost: 0.1, median: 0.82, outermost: 0.985 };
/** Radii that differ by less than this do not get the whole disk to do it in. */
const leastSpan = 4;
/** Leaves a ring for nodes further out than any that the map was fitted to. */
const headroom = 0.2;

export class Scene {
  /** @param {Embedding} embedding @param {Graph} graph @param {Settings} settings */
  constructor({ nodes }, { edges, left = [], right = [] }, { directed, weighted, bipartite }) {
    this.directed = directed;
    this.ids = nodes.map((node) => node.id);
    this.index = new Map(this.ids.map((id, i) => [id, i]));
    /** Link k leads from ends[2k] to ends[2k + 1]. */
    this.ends = new Int32Array(2 * edges.length);
    this.degree = new Int32Array(nodes.length);
    edges.forEach(([source, target], k) => {
      this.ends[2 * k] = this.index.get(source) ?? 0;
      this.ends[2 * k + 1] = this.index.get(target) ?? 0;
    });
    for (const node of this.ends) this.degree[node]++;
    /** By link, from 0 for the lightest to 1 for the heaviest. */
    this.weights = weighted ? onLogScale(edges.map(([, , weight = 1]) => weight)) : undefined;
    /** By id. A node that is only kept from earlier steps has none. */
    this.sides = bipartite ? new Map([...onSide(left, 'left'), ...onSide(right, 'right')]) : undefined;
    /** The nodes, from the one with most links. */
    this.byDegree = Int32Array.from(nodes.keys()).sort((a, b) => this.degree[b] - this.degree[a] || a - b);

    // Kept nodes may outnumber the linked ones many times, and would push them into the middle.
    const placed = edges.length ? nodes.filter((_, i) => this.degree[i] > 0) : nodes;
    const reach = fitRadii(Float64Array.from(placed, (node) => node.r).sort());
    this.x = Float64Array.from(nodes, ({ r, theta }) => reach(r) * Math.cos(theta));
    this.y = Float64Array.from(nodes, ({ r, theta }) => -reach(r) * Math.sin(theta));
  }

  /** The numbers of a node's links. @param {number} node */
  linksAt(node) {
    const found = [];
    for (let at = this.ends.indexOf(node); at >= 0; at = this.ends.indexOf(node, at + 1)) found.push(at >> 1);
    return found;
  }

  /** @param {number} node */
  partners(node) {
    return this.linksAt(node).map((k) => this.ends[this.ends[2 * k] === node ? 2 * k + 1 : 2 * k]);
  }

  /** The name of a node's colour. @param {number} node */
  tone(node) {
    return this.sides?.get(this.ids[node]) ?? 'node';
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
   * Returns the geodesic between two nodes: the arc of a circle that meets
   * the rim at right angles, as the four points of a cubic curve. In complex numbers, it leaves
   * a turned from the chord by the argument of 1 − ā·b.
   * @param {number} a @param {number} b
   */
  geodesic(a, b) {
    const ax = this.x[a], ay = this.y[a], bx = this.x[b], by = this.y[b];
    const re = 1 - ax * bx - ay * by, im = ax * by - ay * bx;
    const handle = 2 / (3 * (Math.sqrt(re * re + im * im) + re));
    const dx = (bx - ax) * handle, dy = (by - ay) * handle;
    return {
      x: [ax, ax + dx * re - dy * im, bx - dx * re - dy * im, bx],
      y: [ay, ay + dy * re + dx * im, by - dy * re + dx * im, by],
    };
  }
}

/** @param {string[]} ids @param {string} side @returns {[string, string][]} */
const onSide = (ids, side) => ids.map((id) => [id, side]);

/** Places positive numbers from 0 to 1 by their logarithms. @param {number[]} values */
function onLogScale(values) {
  const logs = Float64Array.from(values, Math.log);
  const least = logs.reduce((a, b) => Math.min(a, b), Infinity);
  const span = logs.reduce((a, b) => Math.max(a, b), -Infinity) - least;
  return logs.map((log) => (span > 0 ? (log - least) / span : 0.5));
}

/**
 * Returns the map from an embedding's radii, which may be any numbers, to the disk's. A few
 * nodes far from all the others stay at the rim or the centre rather than squeeze the rest.
 * @param {Float64Array} radii ascending
 * @returns {(r: number) => number}
 */
function fitRadii(radii) {
  /** @param {number} share */
  const quantile = (share) => radii[Math.round(share * (radii.length - 1))];
  const outer = Math.min(quantile(1), quantile(0.98) + leastSpan / 2) + headroom;
  const span = Math.max(outer - Math.max(quantile(0), quantile(0.02) - 3 * leastSpan), leastSpan);
  /** @param {number} r */
  const share = (r) => Math.min(Math.max(1 - (outer - r) / span, 0), 1);
  const { innermost, median, outermost } = places;
  const wanted = Math.log((median - innermost) / (outermost - innermost)) / Math.log(share(quantile(0.5)));
  const power = Math.min(Math.max(wanted, 0.5), 2.5);
  return (r) => innermost + (outermost - innermost) * share(r) ** power;
}
