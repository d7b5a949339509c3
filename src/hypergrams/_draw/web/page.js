// The controls. Each changes the state, and `render` then writes all of the page from that.

const element = (id) => document.getElementById(id);

const state = new State();
const stage = new Stage(element("stage"), describe);

function render() {
  const figure = state.figure();
  stage.show(figure);
  showControls();
  showCounts(figure);
  showLegend(figure);
}

function flip(vertex) {
  if (data.result !== null) {
    const before = new Set(state.figure().vertices);
    state.flip(vertex);
    render();
    const isLost = (other) => !before.has(other) && !stage.isInSight(other);
    if (state.figure().vertices.some(isLost)) stage.fit();
  }
  stage.focus(vertex);
}

function showControls() {
  const { assignment, filters } = state;
  if (data.result !== null) {
    const contexts = assignment.select({ show: filters.show });
    const degreesOf = (context) => data.contexts[context].map((v) => assignment.pointDegrees[v]);
    offer("pointDegree", contexts.flatMap(degreesOf));
    offer("lineType", contexts.map((context) => assignment.lineType(context)));
  }
  for (const [name, value] of Object.entries(filters)) element(name)[propertyOf(name)] = value;
  element("restore").disabled = assignment.edited.length === 0;
}

/** Where the control of a filter holds its value. */
function propertyOf(name) {
  return element(name).type === "checkbox" ? "checked" : "value";
}

/** Lists the values that a filter can take. The chosen one stays, even if a flip has removed it. */
function offer(name, values) {
  const distinct = new Set(["", state.filters[name], ...values.map(String)]);
  const sorted = [...distinct].sort(new Intl.Collator("en", { numeric: true }).compare);
  element(name).replaceChildren(...sorted.map((value) => new Option(value || "any", value)));
}

function showCounts({ chosenCount, contexts }) {
  let notice = chosenCount ? "" : "No context passes the filters.";
  if (chosenCount > MOST_DRAWN) {
    notice = `${chosenCount} contexts pass the filters, and at most ${MOST_DRAWN} are drawn.`;
    notice += " Choose an observable, or another filter.";
  }
  element("notice").textContent = notice;
  element("shown").textContent =
    `Showing ${contexts.length} of ${counted(data.contexts.length, "context")}`;
  element("save-svg").disabled = element("save-tikz").disabled = notice !== "";
  element("warning").textContent = "";
  if (data.result === null) return;
  element("count").textContent = state.assignment.countText();
  element("comparison").textContent = state.assignment.comparisonText();
}

function showLegend(figure) {
  const item = (...children) => {
    const created = document.createElement("li");
    created.append(...children);
    return created;
  };
  const legend = figure.legend().map(({ meaning, sample }) => {
    const marks = svgElementsOf(sample({ x: 0, y: 0 }));
    return item(svgElement("svg", { viewBox: `-1 -5 ${SWATCH_LENGTH + 2} 10` }, marks), meaning);
  });
  element("legend").replaceChildren(...legend, ...data.notes.map((note) => item(note)));
  element("key").replaceChildren(...figure.key().map((entry) => item(entry)));
}

function describe({ vertex, context }) {
  const flipping = data.result === null ? "" : "Click, or tap again, to flip a value. ";
  let details = `Point at an observable or a context, or tap it. ${flipping}Drag to move.`;
  if (vertex !== undefined) details = observableText(vertex);
  if (context !== undefined) details = contextText(context);
  element("details").textContent = details;
}

function observableText(vertex) {
  const contexts = `in ${counted(contextsAt[vertex].length, "context")}`;
  if (data.result === null) return `${titleOf(vertex)}: ${contexts}.`;
  const { assignment } = state;
  const after = amount(assignment.weight + assignment.changeOnFlip(vertex));
  return (
    `${titleOf(vertex)} has the value ${assignment.valueText(vertex)}. It is ${contexts},` +
    ` ${assignment.pointDegrees[vertex]} of them unsatisfied.` +
    ` A flip makes the ${data.weights ? "weight" : "count"} ${after}.`
  );
}

function contextText(context) {
  const { isUnsatisfied } = state.assignment;
  const facts = [data.negative[context] ? "negative" : "positive"];
  if (data.weights) facts.push(`weight ${amount(weightOf(context))}`);
  if (data.result) facts.push(isUnsatisfied[context] ? "unsatisfied" : "satisfied");
  if (isHighlighted(context)) facts.push("highlighted");
  return `${data.contexts[context].map(titleOf).join(", ")}: ${facts.join(", ")}.`;
}

function saveSvg() {
  const figure = state.figure();
  download("picture.svg", "image/svg+xml", toSvg(canvasOf(figure), figure.captions().join("; ")));
}

function saveTikz() {
  const canvas = canvasOf(state.figure());
  const lacking = lackingLetters(canvas.marks).join(", ");
  element("warning").textContent =
    lacking && `LaTeX has no letter for ${lacking}, so its Unicode number is shown instead.`;
  download("picture.tex", "application/x-tex", toTikz(canvas));
}

/** Hides the controls that have no use. Options are removed, as some browsers show hidden ones. */
function hideUnused() {
  const lacks = { ".needs-result": !data.result, ".needs-highlight": !data.highlighted };
  for (const selector of Object.keys(lacks).filter((key) => lacks[key])) {
    for (const part of document.querySelectorAll(selector)) {
      if (part.matches("option")) part.remove();
      else part.hidden = true;
    }
  }
  element("needs-kinds").hidden = element("show").length === 1;
  element("needs-words").hidden = data.observables[0].symmetric === null;
}

function connectFilters() {
  element("observable").add(new Option("any", ""));
  data.observables.forEach(({ title }, k) => element("observable").add(new Option(title, k)));
  for (const name of Object.keys(state.filters)) {
    element(name).addEventListener("change", () => {
      state.setFilter(name, element(name)[propertyOf(name)]);
      render();
      stage.fit();
    });
  }
}

function connectButtons() {
  const actions = {
    restore: () => {
      state.restoreValues();
      render();
      stage.fit();
    },
    "zoom-in": () => stage.zoom(ZOOM_STEP),
    "zoom-out": () => stage.zoom(1 / ZOOM_STEP),
    fit: () => stage.fit(),
    "save-svg": saveSvg,
    "save-tikz": saveTikz,
    "save-assignment": () => {
      download("assignment.json", "application/json", toJson(state.assignment));
    },
  };
  for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
}

hideUnused();
connectFilters();
connectButtons();
// A moved node can change which ends need dots, and so the legend.
new Pointers(element("stage"), stage, { onFlip: flip, onDrop: () => showLegend(state.figure()) });
connectKeys(element("stage"), stage, { onFlip: flip });
render();
stage.fit();
