// What the mouse, fingers and keys do on the stage.

const CLICK_TOLERANCE = { mouse: 4, finger: 10 }; // In pixels. A pointer that moves further drags.
const ZOOM_STEP = 1.4;
const PAN_STEP = 60; // In pixels.
const ARROWS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const pixelOf = (event) => ({ x: event.clientX, y: event.clientY });
const midpoint = (a, b) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const isMouse = (event) => event.pointerType === "mouse";

/** What an event is over: {vertex}, {context} or {}. */
function targetOf(event) {
  const { vertex, context } = event.target.closest(".observable, .context")?.dataset ?? {};
  if (vertex !== undefined) return { vertex: Number(vertex) };
  return context === undefined ? {} : { context: Number(context) };
}

/** The mouse, or fingers. A finger cannot hover, so its first tap points and its second flips. */
class Pointers {
  #stage;
  #listeners;
  #pixels = new Map(); // Where each pressed pointer was last followed to, by its id.
  #target = {}; // What the first of them pressed.
  #isDrag = false;

  /** `onFlip` takes a vertex, and `onDrop` is called once a node has been moved. */
  constructor(svg, stage, listeners) {
    this.#stage = stage;
    this.#listeners = listeners;
    svg.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      svg.setPointerCapture(event.pointerId);
      this.#onPress(event);
    });
    svg.addEventListener("pointermove", (event) => this.#onMove(event));
    svg.addEventListener("pointerup", (event) => this.#onRelease(event));
    svg.addEventListener("pointercancel", (event) => this.#pixels.delete(event.pointerId));
    svg.addEventListener("pointerover", (event) => {
      if (isMouse(event) && !this.#pixels.size) stage.point(targetOf(event));
    });
    svg.addEventListener("pointerleave", (event) => {
      if (isMouse(event)) stage.point({});
    });
    svg.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return; // The wheel alone scrolls the notebook around the page.
      event.preventDefault();
      stage.zoom(Math.exp(-event.deltaY / 300), pixelOf(event));
    });
  }

  #onPress(event) {
    this.#pixels.set(event.pointerId, pixelOf(event));
    // A second finger starts a pinch, which neither flips nor moves a node.
    this.#isDrag = this.#pixels.size > 1;
    this.#target = this.#isDrag ? {} : targetOf(event);
  }

  /** Dragging moves a node; or, from anywhere else, the whole view. */
  #onMove(event) {
    const [from, to] = [this.#pixels.get(event.pointerId), pixelOf(event)];
    if (from === undefined) return;
    this.#isDrag ||= distance(from, to) > CLICK_TOLERANCE[isMouse(event) ? "mouse" : "finger"];
    if (!this.#isDrag) return;
    const other = [...this.#pixels.values()].find((pixel) => pixel !== from);
    this.#pixels.set(event.pointerId, to);
    if (other !== undefined) this.#pinch(other, from, to);
    else if (this.#target.vertex === undefined) this.#stage.pan(from, to);
    else this.#stage.drag(this.#target.vertex, from, to);
  }

  /** One finger rests at `other`, while the second moves. */
  #pinch(other, from, to) {
    const apart = (pixel) => Math.max(distance(other, pixel), 1);
    this.#stage.pan(midpoint(other, from), midpoint(other, to));
    this.#stage.zoom(apart(to) / apart(from), midpoint(other, to));
  }

  #onRelease(event) {
    if (!this.#pixels.delete(event.pointerId)) return;
    const { vertex } = this.#target;
    const mayFlip = isMouse(event) || vertex === this.#stage.pointed.vertex;
    if (this.#isDrag) {
      if (vertex !== undefined) this.#listeners.onDrop();
    } else if (vertex !== undefined && mayFlip) {
      this.#listeners.onFlip(vertex);
    } else {
      this.#stage.point(this.#target);
    }
  }
}

/** The whole picture is one stop for Tab. Within it, keys go from node to node. */
function connectKeys(svg, stage, { onFlip }) {
  /** What a key does, or undefined if it is left to the browser. */
  function actionOf(event) {
    const zoom = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[event.key];
    if (zoom) return () => stage.zoom(zoom, stage.focusedPixel());
    if (event.key === "0") return () => stage.fit();
    if (!svg.contains(event.target) || stage.current === undefined) return undefined;
    const arrow = ARROWS[event.key];
    if (arrow && event.shiftKey) {
      return () => stage.pan({ x: arrow.x * PAN_STEP, y: arrow.y * PAN_STEP }, { x: 0, y: 0 });
    }
    if (arrow) return () => stage.focus(stage.nearestTowards(arrow));
    const places = { PageDown: 1, PageUp: -1 }[event.key];
    if (places) return () => stage.focus(stage.inOrder(places));
    if (event.key === "Escape") return () => stage.point({});
    const { vertex } = targetOf(event);
    if (["Enter", " "].includes(event.key) && vertex !== undefined) return () => onFlip(vertex);
    return undefined;
  }

  document.addEventListener("keydown", (event) => {
    // With these the keys are the browser's own, and in a list they choose an entry.
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("select")) return;
    const action = actionOf(event);
    if (action === undefined) return;
    event.preventDefault();
    action();
  });
  svg.addEventListener("focusin", (event) => {
    const { vertex } = targetOf(event);
    // A click or a tap gives the focus too, but not visibly.
    if (vertex !== undefined && event.target.matches(":focus-visible")) stage.focus(vertex);
  });
  svg.addEventListener("focusout", (event) => {
    if (event.relatedTarget !== null && !svg.contains(event.relatedTarget)) stage.point({});
  });
}
