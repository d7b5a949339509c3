// What is drawn, as the marks of canvas.py: strokes, discs and texts. Colours go by their names.

const MOST_DRAWN = 2000; // Contexts. With more, the page would be slow to answer.
const CROWDED_FROM = 150; // With this many contexts, lines are paler and have no end dots.
const CROWDED_OPACITY = 0.35;
const SWATCH_LENGTH = 18;
const SWATCH_RADIUS = 4;

const colourOf = (context) => data.colouring?.colours[context];

const stroke = (curve, pen) => ({ kind: "stroke", curve, ...pen });
const disc = (at, radius, fill) => ({ kind: "disc", at, radius, fill });
const text = (at, content, size, { centred = false, mono = false } = {}) => {
  return { kind: "text", at, content, size, centred, mono };
};

/** The contexts that pass some filters, with their nodes: all that the screen and a file show. */
class Figure {
  /** The vertices in `kept` are drawn even without a context, if the arrangement places them. */
  constructor(filters, assignment, arrangement, kept) {
    this.filters = filters;
    this.assignment = assignment;
    this.arrangement = arrangement;
    const chosen = assignment.select(filters);
    this.chosenCount = chosen.length;
    // A double line hides what it crosses, so it goes underneath.
    const depth = (k) => Number(assignment.isUnsatisfied[k]) - 2 * data.negative[k];
    // Of too many contexts only the nodes are drawn, so that those can still be flipped.
    this.contexts = chosen.length > MOST_DRAWN ? [] : chosen.sort((a, b) => depth(a) - depth(b));
    const placed = kept.filter((vertex) => arrangement.positions[vertex] !== null);
    const members = chosen.flatMap((context) => data.contexts[context]);
    this.vertices = [...new Set([...members, ...placed])].sort((a, b) => a - b);
    this.isCrowded = this.contexts.length >= CROWDED_FROM;
    // Where every context is unsatisfied, dashes would tell nothing.
    this.isSolid = this.contexts.every((context) => assignment.isUnsatisfied[context]);
    this.isColoured = this.isSolid && this.contexts.some(colourOf);
    this.showsDegrees = filters.pointDegree !== "" || filters.lineType !== "";
  }

  box() {
    return this.arrangement.box(this.vertices, this.contexts);
  }

  /** What lies under all the contexts: a band for each highlighted one. */
  bandMarks() {
    const band = (context) => stroke(this.arrangement.route(context).curve, data.style.band);
    return this.contexts.filter(isHighlighted).map(band);
  }

  contextMark(context) {
    const pen = this.#pen(data.negative[context], this.assignment.isUnsatisfied[context]);
    if (this.isColoured) pen.colour = colourOf(context) ?? "ink";
    if (this.isCrowded && !isHighlighted(context)) pen.opacity = CROWDED_OPACITY;
    return stroke(this.arrangement.route(context).curve, pen);
  }

  nodeMarks(vertex) {
    const at = this.arrangement.positions[vertex];
    const texts = data.observables[vertex].rows.map(([content, size, down]) =>
      text({ x: at.x, y: at.y + down }, content, size, { centred: true, mono: true }),
    );
    if (data.writesValues) texts.at(-1).content = this.assignment.valueText(vertex);
    return [disc(at, data.radius, this.assignment.minus[vertex] ? "shade" : "paper"), ...texts];
  }

  /** What lies on top of the nodes. */
  overlayMarks() {
    return [...this.#endDotMarks(), ...this.#badgeMarks()];
  }

  /** The point degree of each node, as `_badges` in diagram.py draws it. */
  #badgeMarks() {
    if (!this.showsDegrees) return [];
    const { radius, reach, size, drop, fills } = data.style.badge;
    const { pointDegrees } = this.assignment;
    const degrees = [...new Set(this.vertices.map((v) => pointDegrees[v]))].sort((a, b) => a - b);
    return this.vertices.flatMap((vertex) => {
      const degree = pointDegrees[vertex];
      const at = step(this.arrangement.positions[vertex], data.radius + reach, -Math.PI / 4);
      return [
        disc(at, radius, fills[degrees.indexOf(degree) % fills.length]),
        text({ x: at.x, y: at.y + drop }, `${degree}`, size, { centred: true }),
      ];
    });
  }

  #endDotMarks() {
    if (this.isCrowded) return [];
    const dots = this.arrangement.endDots(this.contexts);
    return dots.map((at) => disc(at, data.style.endDotRadius, "ink"));
  }

  /** The entries of the key to long names, for the nodes that are drawn. */
  key() {
    const drawn = new Set(this.vertices);
    return data.key.filter(([vertex]) => drawn.has(vertex)).map(([, entry]) => entry);
  }

  /** Each kind of mark that needs explaining: its meaning, and its sample from a left end. */
  legend() {
    const { isUnsatisfied, minus } = this.assignment;
    const line = (pen) => (at) => stroke(curveThrough([at, step(at, SWATCH_LENGTH, 0)]), pen);
    const dot = (radius, fill) => (at) => disc(step(at, SWATCH_LENGTH - radius, 0), radius, fill);
    const entries = [];
    const add = (isPresent, meaning, sample) => isPresent && entries.push({ meaning, sample });
    const some = (test) => this.contexts.some(test);

    add(some((k) => data.negative[k]), "negative", line(this.#pen(1, this.isSolid)));
    const meaning = this.isColoured ? data.colouring.meaning : "unsatisfied";
    add(some((k) => isUnsatisfied[k]), meaning, line(this.#pen(0, true)));
    const hasOthers = this.isColoured && !this.contexts.every(colourOf);
    add(hasOthers, "other unsatisfied", line({ ...this.#pen(0, true), colour: "ink" }));
    add(some(isHighlighted), "highlighted", line(data.style.band));
    add(data.result && !data.writesValues, "value +1", dot(SWATCH_RADIUS, "paper"));
    add(this.vertices.some((vertex) => minus[vertex]), "value −1", dot(SWATCH_RADIUS, "shade"));
    add(this.showsDegrees, "point degree", dot(SWATCH_RADIUS, data.style.badge.fills[0]));
    add(this.#endDotMarks().length, "end of a context", dot(data.style.endDotRadius, "ink"));
    return entries;
  }

  /** What is proved, what is drawn, and by which assignment. */
  captions() {
    const { unsatisfied, edited, weight } = this.assignment;
    const [drawn, lines] = [this.contexts.length, [data.headline]];
    const name = edited.length ? "an edited assignment" : data.result?.assignment;
    const ofWeight = data.weights ? `, of weight ${amount(weight)}` : "";
    if (this.isSolid) {
      const share = drawn < unsatisfied.length ? `${drawn} of ` : "";
      lines.push(`${share}the ${unsatisfied.length} unsatisfied by ${name}${ofWeight}`);
    } else {
      if (drawn < data.contexts.length) lines.push(`${counted(drawn, "context")} shown`);
      if (name) lines.push(`${name} leaves ${unsatisfied.length} unsatisfied${ofWeight}`);
    }
    lines.push(...this.#filterCaptions());
    if (data.highlighted !== null) lines.push(this.#highlightCaption());
    return [...lines, ...data.notes];
  }

  /** As `_highlight_caption` in drawing.py. */
  #highlightCaption() {
    const total = everyContext.filter(isHighlighted).length;
    const shown = this.contexts.filter(isHighlighted).length;
    const contexts = counted(total, "highlighted context");
    if (this.filters.show === "highlighted") {
      return `only ${shown < total ? `${shown} of ` : ""}the ${contexts}`;
    }
    return shown === total ? `with ${contexts}` : `with ${shown} of the ${contexts}`;
  }

  /** As `_filter_captions` in drawing.py. */
  #filterCaptions() {
    const { show, observable, pointDegree, lineType, symmetric } = this.filters;
    const kinds = [];
    if (show === "satisfied") kinds.push("that are satisfied");
    if (observable !== "") kinds.push(`that hold ${titleOf(Number(observable))}`);
    if (pointDegree !== "") kinds.push(`with a point of degree ${pointDegree}`);
    if (lineType !== "") kinds.push(`of line type ${lineType}`);
    if (symmetric) kinds.push("whose words all have an even number of Y");
    return kinds.map((kind) => `only those ${kind}`);
  }

  #pen(negative, isUnsatisfied) {
    const pen = data.style.pens[isUnsatisfied ? "unsatisfied" : "satisfied"][negative];
    return { ...pen, dash: this.isSolid ? 0 : pen.dash };
  }
}

/** As `text_width` in canvas.py. Letters from U+2E80 on are taken to be wide. */
function textWidth(content, mono = false) {
  const cells = [...content].reduce((sum, letter) => sum + (letter < "\u2e80" ? 1 : 2), 0);
  return cells * data.style.footerSize * (mono ? 0.61 : 0.55);
}

/** All the marks of a file, with the key, the legend and the captions below; and their box. */
function canvasOf(figure) {
  const { footerSize: size, margin } = data.style;
  const box = figure.box();
  const [middle, room] = [(box.left + box.right) / 2, Math.max(box.right - box.left, 190)];
  const marks = [
    ...figure.bandMarks(),
    ...figure.contexts.map((context) => figure.contextMark(context)),
    ...figure.vertices.flatMap((vertex) => figure.nodeMarks(vertex)),
    ...figure.overlayMarks(),
  ];

  /** Makes room for a centred row, and gives the left end of its baseline. */
  function addRow(width) {
    box.left = Math.min(box.left, middle - width / 2 - margin);
    box.right = Math.max(box.right, middle + width / 2 + margin);
    box.bottom += 1.5 * size;
    return { x: middle - width / 2, y: box.bottom - margin + 2 };
  }

  const key = figure.key().map((entry) => entry.trimStart());
  const columnWidth = Math.max(0, ...key.map((entry) => textWidth(entry, true))) + 10;
  const rows = Math.ceil(key.length / Math.max(1, Math.floor(room / columnWidth)));
  for (let row = 0; row < rows; row++) {
    const left = addRow(Math.ceil(key.length / rows) * columnWidth - 10);
    for (let column = 0; row + column * rows < key.length; column++) {
      const at = step(left, column * columnWidth, 0);
      marks.push(text(at, key[row + column * rows], size, { mono: true }));
    }
  }
  if (!data.hasLegend) return { marks, box };

  const legend = figure.legend();
  const widthOf = ({ meaning }) => SWATCH_LENGTH + 4 + textWidth(meaning) + 4;
  let at = legend.length ? addRow(legend.reduce((sum, entry) => sum + widthOf(entry), 0)) : null;
  for (const entry of legend) {
    marks.push(entry.sample({ x: at.x, y: at.y - 0.3 * size }));
    marks.push(text(step(at, SWATCH_LENGTH + 4, 0), entry.meaning, size));
    at = step(at, widthOf(entry), 0);
  }
  for (const line of figure.captions()) {
    marks.push(text({ x: middle, y: addRow(textWidth(line)).y }, line, size, { centred: true }));
  }
  return { marks, box };
}
