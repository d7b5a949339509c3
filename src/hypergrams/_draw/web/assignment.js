// The values of the observables, the contexts that they leave unsatisfied, and filters on those.
// `data` comes from page.py. A vertex is the number of an observable, from 0.

const data = JSON.parse(document.getElementById("data").textContent);
const everyContext = data.contexts.map((_, context) => context);

/** The contexts that hold each vertex. */
const contextsAt = data.observables.map(() => []);
data.contexts.forEach((members, context) => {
  for (const vertex of members) contextsAt[vertex].push(context);
});

const titleOf = (vertex) => data.observables[vertex].title;
const isHighlighted = (context) => data.highlighted?.[context] === 1;
const weightOf = (context) => data.weights?.[context] ?? 1;
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A whole number of units of weight as the user counts it: exact, and in lowest terms. */
function amount(units) {
  const [numerator, denominator] = [BigInt(units) * BigInt(data.unit[0]), BigInt(data.unit[1])];
  let [divisor, rest] = [numerator, denominator];
  while (rest) [divisor, rest] = [rest, divisor % rest];
  const top = numerator / divisor;
  return divisor === denominator ? `${top}` : `${top}/${denominator / divisor}`;
}

/** An assignment never changes. Where the page has no result, it leaves nothing unsatisfied. */
class Assignment {
  /** `minus` is 1 for each vertex whose value is -1, and otherwise 0. */
  constructor(minus = data.result?.minus ?? data.observables.map(() => 0)) {
    this.minus = minus;
    this.isUnsatisfied = data.contexts.map((members, context) => {
      const parity = members.reduce((sum, vertex) => sum ^ minus[vertex], data.negative[context]);
      return data.result !== null && parity === 1;
    });
    this.unsatisfied = everyContext.filter((context) => this.isUnsatisfied[context]);
    this.weight = this.unsatisfied.reduce((sum, context) => sum + weightOf(context), 0);
    this.pointDegrees = contextsAt.map(
      (contexts) => contexts.filter((context) => this.isUnsatisfied[context]).length,
    );
    this.edited = [...minus.keys()].filter((v) => data.result && minus[v] !== data.result.minus[v]);
  }

  flipped(vertex) {
    return new Assignment(this.minus.map((bit, other) => (other === vertex ? 1 - bit : bit)));
  }

  valueText(vertex) {
    return this.minus[vertex] ? "−1" : "+1";
  }

  /** How much a flip of this vertex adds to the unsatisfied weight. */
  changeOnFlip(vertex) {
    const change = (context) => (this.isUnsatisfied[context] ? -1 : 1) * weightOf(context);
    return contextsAt[vertex].reduce((sum, context) => sum + change(context), 0);
  }

  lineType(context) {
    const degrees = data.contexts[context].map((vertex) => this.pointDegrees[vertex]);
    return degrees.sort((a, b) => a - b).join(",");
  }

  /** The contexts that pass the filters. The value of one that is not set is "" or false. */
  select({ show, observable = "", pointDegree = "", lineType = "", symmetric = false }) {
    const candidates = observable === "" ? everyContext : contextsAt[Number(observable)];
    const hasDegree = (vertex) => this.pointDegrees[vertex] === Number(pointDegree);
    const isOfKind = {
      all: () => true,
      unsatisfied: (context) => this.isUnsatisfied[context],
      satisfied: (context) => !this.isUnsatisfied[context],
      highlighted: isHighlighted,
    }[show];
    return candidates.filter(
      (context) =>
        isOfKind(context) &&
        (pointDegree === "" || data.contexts[context].some(hasDegree)) &&
        (lineType === "" || this.lineType(context) === lineType) &&
        (!symmetric || data.contexts[context].every((v) => data.observables[v].symmetric)),
    );
  }

  countText() {
    const count = `${this.unsatisfied.length} of ${counted(data.contexts.length, "context")}`;
    return `Unsatisfied: ${data.weights ? `weight ${amount(this.weight)}, in ${count}` : count}`;
  }

  /** The count beside what is proved. Only bounds that meet are called the degree. */
  comparisonText() {
    const { lower, upper } = data.result;
    const degree = data.weights ? "weighted degree" : "degree";
    const bound = `the ${lower === upper ? degree : "proved lower bound"}, ${amount(lower)}`;
    if (this.weight < lower) return `That is below ${bound}, which must therefore be wrong.`;
    const comparison =
      this.weight === lower
        ? `That equals ${bound}, so this assignment is optimal.`
        : `That is ${amount(this.weight - lower)} above ${bound}.`;
    if (this.weight >= upper) return comparison;
    return `${comparison} It improves on the upper bound, ${amount(upper)}: save the assignment.`;
  }
}
