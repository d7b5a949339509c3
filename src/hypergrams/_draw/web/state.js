// All that the user has chosen. The controls, the screen and the saved files are made from it.

class State {
  filters = { ...data.filters };
  assignment = new Assignment();
  #lastFlipped = [];
  #layout = new Arrangement(data.observables.map(({ at }) => at), data.routes);
  #rays = {}; // The arrangement around each vertex that was chosen, kept with its moved nodes.

  setFilter(name, value) {
    this.filters[name] = value;
    this.#lastFlipped = [];
  }

  flip(vertex) {
    this.assignment = this.assignment.flipped(vertex);
    this.#lastFlipped = [vertex];
  }

  restoreValues() {
    this.assignment = new Assignment();
    this.#lastFlipped = [];
  }

  /** What is to be drawn. Flipped observables stay in it, so that a flip can be undone. */
  figure() {
    const kept = [...this.assignment.edited, ...this.#lastFlipped];
    return new Figure({ ...this.filters }, this.assignment, this.#arrangement(), kept);
  }

  /** The layout, unless it lacks a curve for some context of the chosen observable. */
  #arrangement() {
    if (this.filters.observable === "") return this.#layout;
    const vertex = Number(this.filters.observable);
    if (contextsAt[vertex].every((context) => context in data.routes)) return this.#layout;
    this.#rays[vertex] ??= Arrangement.around(vertex);
    return this.#rays[vertex];
  }
}
