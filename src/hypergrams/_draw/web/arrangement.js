// Where the nodes and the curves are.

const RAY_SPACING = 3.8; // Between the nodes on a ray, in node radii.
// Curves outside the layout are flatter than arcs, which coincide where nodes lie on one circle.
const FLAT_BOW = 0.1;

class Arrangement {
  #layout; // The routes that it began with.

  /** `routes` has a curve for some contexts, with its `stops`: the members, in its order. */
  constructor(positions, routes = {}) {
    this.positions = positions;
    this.routes = { ...routes };
    this.#layout = routes;
  }

  /** The contexts through one vertex as rays from it, for those that the layout does not cover. */
  static around(centre) {
    const positions = data.observables.map(() => null);
    positions[centre] = { x: 0, y: 0 };
    // With an odd number of directions, no two rays look like one context.
    const angle = (2 * Math.PI) / (contextsAt[centre].length | 1);
    const innermost = Math.max(RAY_SPACING, 2.5 / angle);
    contextsAt[centre].forEach((context, ray) => {
      const unplaced = data.contexts[context].filter((vertex) => positions[vertex] === null);
      unplaced.forEach((vertex, k) => {
        const length = (innermost + k * RAY_SPACING) * data.radius;
        positions[vertex] = step(positions[centre], length, ray * angle - Math.PI / 2);
      });
    });
    return new Arrangement(positions);
  }

  route(context) {
    this.routes[context] ??= this.#through(this.#shortPath(data.contexts[context]), FLAT_BOW);
    return this.routes[context];
  }

  /** Curves of the layout keep the order of their stops. Others take the shortest path again. */
  move(vertex, shift) {
    this.positions[vertex] = shifted(this.positions[vertex], shift);
    for (const context of contextsAt[vertex]) {
      const first = this.#layout[context];
      if (first === undefined) delete this.routes[context];
      else if (first.isLoop) this.routes[context] = this.#pulled(context, vertex, shift);
      else this.routes[context] = this.#through(first.stops);
    }
  }

  /** Where to mark the ends of these contexts; nowhere, unless one seems to go on as another. */
  endDots(contexts) {
    const radius = data.radius + data.style.endDotRadius;
    const armsAt = data.observables.map(() => []);
    const ends = [];
    for (const { curve, stops, isLoop } of contexts.map((context) => this.route(context))) {
      if (isLoop) continue;
      const backwards = [[...curve].reverse(), [...stops].reverse()];
      for (const [points, vertices] of [[curve, stops], backwards]) {
        vertices.slice(0, -1).forEach((vertex, k) => {
          const angle = exitDirection(points, 3 * k, radius);
          armsAt[vertex].push(angle);
          if (k === 0) ends.push({ vertex, angle });
        });
      }
    }
    const seemsToGoOn = ({ vertex, angle }) =>
      armsAt[vertex].some((other) => Math.cos(angle - other) < -data.style.straightOn);
    if (!ends.some(seemsToGoOn)) return [];
    return ends.map(({ vertex, angle }) => step(this.positions[vertex], radius, angle));
  }

  /** The box around these nodes and contexts. */
  box(vertices, contexts) {
    const corners = vertices.flatMap((vertex) => {
      const { x, y } = this.positions[vertex];
      return [-data.radius, data.radius].map((shift) => ({ x: x + shift, y: y + shift }));
    });
    const samples = contexts.flatMap((context) => samplesOf(this.route(context).curve));
    return boxAround([...corners, ...samples], data.style.margin);
  }

  /** A loop stays closed: only the stop at this vertex moves, with its two handles. */
  #pulled(context, vertex, shift) {
    const { curve, stops } = this.routes[context];
    const stopOf = (k) => stops[Math.round(k / 3) % stops.length];
    const pulled = curve.map((point, k) => (stopOf(k) === vertex ? shifted(point, shift) : point));
    return { curve: pulled, stops, isLoop: true };
  }

  #through(stops, bow = 1) {
    const points = stops.map((vertex) => this.positions[vertex]);
    return { stops, curve: curveThrough(points, data.radius, bow) };
  }

  /** The members from the most remote one, with each step to the nearest that is left. */
  #shortPath(members) {
    const apart = (a, b) => distance(this.positions[a], this.positions[b]);
    const remoteness = (vertex) => members.reduce((sum, other) => sum + apart(vertex, other), 0);
    const left = [...members].sort((a, b) => remoteness(b) - remoteness(a));
    const path = [left.shift()];
    while (left.length) {
      left.sort((a, b) => apart(path.at(-1), a) - apart(path.at(-1), b));
      path.push(left.shift());
    }
    return path;
  }
}
