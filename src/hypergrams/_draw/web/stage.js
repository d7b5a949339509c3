// The figure on the screen: what is lit, which node has the focus, and which part is in sight.
// A *pixel* is a place in the window. All other places and lengths are those of the figure.

const LARGEST_FIT = 3; // In pixels for each point.
const SCALES = { least: 0.02, most: 50 }; // Likewise, for any zoom.

class Stage {
  pointed = {}; // {vertex}, {context} or {}.
  current; // The vertex at which Tab stops.
  #svg;
  #onPoint;
  #figure;
  #contexts = new Map(); // The group of elements of each context.
  #nodes = new Map(); // Likewise, of each vertex.
  #bands = svgElement("g", { class: "bands" });
  #overlay = svgElement("g", { class: "overlay" });
  #view = { left: 0, right: 100, top: 0, bottom: 100 }; // The box that is in sight.

  /** `onPoint` is told of each new `pointed`. */
  constructor(svg, onPoint) {
    this.#svg = svg;
    this.#onPoint = onPoint;
  }

  show(figure) {
    this.#figure = figure;
    const hadFocus = this.#hasFocus();
    const contextGroup = (k) => svgElement("g", { class: "context", "data-context": k });
    const nodeGroup = (vertex) => {
      const label = { role: "button", "aria-label": titleOf(vertex) };
      return svgElement("g", { class: "observable", "data-vertex": vertex, ...label });
    };
    this.#contexts = new Map(figure.contexts.map((k) => [k, contextGroup(k)]));
    this.#nodes = new Map(figure.vertices.map((vertex) => [vertex, nodeGroup(vertex)]));
    const all = [this.#bands, ...this.#contexts.values(), ...this.#nodes.values(), this.#overlay];
    this.#svg.replaceChildren(svgElement("g", {}, all));
    this.#svg.classList.toggle("crowded", figure.isCrowded);
    this.#redraw(figure.vertices, figure.contexts);
    this.#setCurrent(this.#nodes.has(this.current) ? this.current : figure.vertices[0]);
    if (hadFocus) this.#nodes.get(this.current)?.focus({ preventScroll: true });
    this.point({});
  }

  /** Lights a context with its members, or an observable with its contexts and theirs. */
  point(target) {
    const { vertex, context } = (this.pointed = target);
    for (const element of this.#svg.querySelectorAll(".lit")) element.classList.remove("lit");
    const through = vertex === undefined ? [context] : contextsAt[vertex];
    for (const drawn of through.filter((k) => this.#contexts.has(k))) {
      this.#contexts.get(drawn).classList.add("lit");
      for (const member of data.contexts[drawn]) this.#nodes.get(member).classList.add("lit");
    }
    this.#nodes.get(vertex)?.classList.add("lit");
    this.#svg.classList.toggle("pointing", (vertex ?? context) !== undefined);
    this.#onPoint(target);
  }

  #setCurrent(vertex) {
    this.#nodes.get(this.current)?.setAttribute("tabindex", -1);
    this.#nodes.get(vertex)?.setAttribute("tabindex", 0);
    this.current = vertex;
  }

  /** Gives a node the focus of the keyboard, points at it, and brings it into sight. */
  focus(vertex) {
    this.#setCurrent(vertex);
    this.#nodes.get(vertex).focus({ preventScroll: true });
    this.point({ vertex });
    if (!this.isInSight(vertex)) this.pan(middleOf(this.#nodes.get(vertex)), middleOf(this.#svg));
  }

  /** The nearest node in a direction from the current one; or that one, if there is none. */
  nearestTowards(arrow) {
    const { positions } = this.#figure.arrangement;
    const from = positions[this.current];
    let [nearest, least] = [this.current, Infinity];
    for (const vertex of this.#figure.vertices) {
      const [dx, dy] = [positions[vertex].x - from.x, positions[vertex].y - from.y];
      const [ahead, aside] = [dx * arrow.x + dy * arrow.y, Math.abs(dx * arrow.y - dy * arrow.x)];
      const cost = ahead + 2 * aside;
      if (ahead > 1 && cost < least) [nearest, least] = [vertex, cost];
    }
    return nearest;
  }

  /** The node some places after the current one, in the order of the observables. */
  inOrder(places) {
    const { vertices } = this.#figure;
    return vertices.at((vertices.indexOf(this.current) + places) % vertices.length);
  }

  /** The middle of the node that has the focus, if one has and is in sight. */
  focusedPixel() {
    const isSeen = this.#hasFocus() && this.isInSight(this.current);
    return isSeen ? middleOf(this.#nodes.get(this.current)) : undefined;
  }

  isInSight(vertex) {
    const node = this.#nodes.get(vertex).getBoundingClientRect();
    const { left, right, top, bottom } = this.#svg.getBoundingClientRect();
    return left <= node.left && node.right <= right && top <= node.top && node.bottom <= bottom;
  }

  fit() {
    if (!this.#nodes.size) return;
    this.#look(this.#figure.box());
    if (this.#scale() > LARGEST_FIT) this.zoom(LARGEST_FIT / this.#scale());
  }

  /** Magnifies about a pixel. */
  zoom(wanted, pixel = middleOf(this.#svg)) {
    const scale = this.#scale();
    const factor = Math.min(Math.max(scale * wanted, SCALES.least), SCALES.most) / scale;
    const { left, right, top, bottom } = this.#view;
    const { x, y } = this.#placeOf(pixel);
    this.#look({
      left: x + (left - x) / factor,
      right: x + (right - x) / factor,
      top: y + (top - y) / factor,
      bottom: y + (bottom - y) / factor,
    });
  }

  /** Moves the whole picture as far as it is from one pixel to another. */
  pan(from, to) {
    const { left, right, top, bottom } = this.#view;
    const { x, y } = this.#shift(from, to);
    this.#look({ left: left - x, right: right - x, top: top - y, bottom: bottom - y });
  }

  /** Likewise for one node, with its curves. */
  drag(vertex, from, to) {
    this.#figure.arrangement.move(vertex, this.#shift(from, to));
    this.#redraw([vertex], contextsAt[vertex].filter((k) => this.#contexts.has(k)));
  }

  #redraw(vertices, contexts) {
    const figure = this.#figure;
    for (const context of contexts) {
      const mark = figure.contextMark(context);
      const target = svgPath(mark.curve, { class: "target" });
      this.#contexts.get(context).replaceChildren(...svgElementsOf(mark), target);
    }
    for (const vertex of vertices) {
      this.#nodes.get(vertex).replaceChildren(...figure.nodeMarks(vertex).flatMap(svgElementsOf));
    }
    this.#bands.replaceChildren(...figure.bandMarks().flatMap(svgElementsOf));
    this.#overlay.replaceChildren(...figure.overlayMarks().flatMap(svgElementsOf));
  }

  #hasFocus() {
    return this.#nodes.get(this.current) === document.activeElement;
  }

  #look(box) {
    this.#view = box;
    const { left, right, top, bottom } = box;
    this.#svg.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
  }

  /** In pixels for each point. A hidden page, as in a closed cell of a notebook, has no size. */
  #scale() {
    const { width, height } = this.#svg.getBoundingClientRect();
    const { left, right, top, bottom } = this.#view;
    return Math.min(width / (right - left), height / (bottom - top)) || 1;
  }

  #shift(from, to) {
    return { x: (to.x - from.x) / this.#scale(), y: (to.y - from.y) / this.#scale() };
  }

  #placeOf(pixel) {
    const { left, right, top, bottom } = this.#view;
    const { x, y } = this.#shift(middleOf(this.#svg), pixel);
    return { x: (left + right) / 2 + x, y: (top + bottom) / 2 + y };
  }
}

/** The pixel in the middle of an element. */
function middleOf(element) {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return { x: (left + right) / 2, y: (top + bottom) / 2 };
}
