// Marks as SVG and as TikZ, following svg.py and tikz.py; and the assignment as JSON.

// One character, with the combining accent after it if there is one.
const LETTER = /.[\u0300-\u036f]?/gsu;

const fixed = (number) => number.toFixed(2);

/** Strings among the children become text, and never markup. */
function svgElement(tag, attributes = {}, children = []) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) element.append(child);
  return element;
}

function svgPath(curve, attributes) {
  const [start, ...rest] = curve.map(({ x, y }) => `${fixed(x)},${fixed(y)}`);
  return svgElement("path", { d: `M${start} C${rest.join(" ")}`, fill: "none", ...attributes });
}

function svgElementsOf(mark) {
  const { colours, dashGap, doubleGap, outline, mono } = data.style;
  if (mark.kind === "stroke") {
    const opacity = mark.opacity ? { "stroke-opacity": mark.opacity } : {};
    const line = svgPath(mark.curve, {
      class: mark.double ? "double" : "line",
      stroke: colours[mark.colour],
      "stroke-width": mark.double ? 2 * mark.width + doubleGap : mark.width,
      ...opacity,
    });
    if (mark.dash) line.setAttribute("stroke-dasharray", `${mark.dash} ${dashGap}`);
    if (!mark.double) return [line];
    const gap = { stroke: colours.paper, "stroke-width": doubleGap, ...opacity };
    return [line, svgPath(mark.curve, gap)];
  }
  const [x, y] = [fixed(mark.at.x), fixed(mark.at.y)];
  if (mark.kind === "disc") {
    const paint = { fill: colours[mark.fill], stroke: colours.ink, "stroke-width": outline };
    return [svgElement("circle", { cx: x, cy: y, r: fixed(mark.radius), ...paint })];
  }
  const font = { "font-size": mark.size, "text-anchor": mark.centred ? "middle" : "start" };
  if (mark.mono) font["font-family"] = mono;
  return [svgElement("text", { x, y, ...font }, [mark.content])];
}

function toSvg({ marks, box }, title) {
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const scale = data.width === null ? 1 : data.width / width;
  const frame = {
    width: `${fixed(width * scale)}pt`,
    height: `${fixed(height * scale)}pt`,
    viewBox: [box.left, box.top, width, height].map(fixed).join(" "),
    "font-family": data.style.sans,
    fill: data.style.colours.ink,
  };
  const paper = { x: box.left, y: box.top, width, height, fill: data.style.colours.paper };
  const elements = [svgElement("title", {}, [title]), svgElement("rect", paper)];
  const lines = [...elements, ...marks.flatMap(svgElementsOf)].flatMap((line) => [line, "\n"]);
  return `${new XMLSerializer().serializeToString(svgElement("svg", frame, lines))}\n`;
}

function toTikz({ marks, box }) {
  const { opening, closing, article, letters } = data.tikz;
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const toFitArticle = Math.min(1, article[0] / width, article[1] / height);
  const scale = data.width === null ? toFitArticle : data.width / width;
  // From the lower left corner, with y upwards.
  const point = ({ x, y }) =>
    `(${fixed((x - box.left) * scale)},${fixed((box.bottom - y) * scale)})`;
  const length = (points) => `${(points * scale).toFixed(3)}bp`;

  function command(mark) {
    const { dashGap, doubleGap, outline } = data.style;
    if (mark.kind === "stroke") {
      const options = [mark.colour, `line width=${length(mark.width)}`];
      if (mark.dash) options.push(`dash pattern=on ${length(mark.dash)} off ${length(dashGap)}`);
      if (mark.double) options.push(`double, double distance=${length(doubleGap)}`);
      if (mark.opacity) options.push(`draw opacity=${mark.opacity}`);
      const before = [" .. ", " .. controls ", " and "];
      const path = mark.curve.map((at, k) => (k ? before[k % 3] : "") + point(at)).join("");
      return `\\draw[${options.join(", ")}] ${path};`;
    }
    if (mark.kind === "disc") {
      const circle = `${point(mark.at)} circle[radius=${length(mark.radius)}]`;
      return `\\draw[ink, line width=${length(outline)}, fill=${mark.fill}] ${circle};`;
    }
    const escaped = mark.content.replace(LETTER, (letter) => letters[letter]);
    const content = mark.mono ? `\\texttt{${escaped}}` : escaped;
    const fontScale = ((mark.mono ? 1.1 : 1) * scale * mark.size) / 10;
    const node = `anchor=${mark.centred ? "base" : "base west"}, scale=${fontScale.toFixed(3)}`;
    return `\\node[${node}] at ${point(mark.at)} {${content}};`;
  }

  const paper = (size) => fixed(size * scale + 0.1);
  return [
    opening.replace("WIDTH", paper(width)).replace("HEIGHT", paper(height)),
    `\\useasboundingbox (0,0) rectangle ${point({ x: box.right, y: box.top })};`,
    ...marks.map(command),
    `${closing}\n`,
  ].join("\n");
}

/** The letters of these marks that TikZ can show only by their Unicode numbers. */
function lackingLetters(marks) {
  const letters = new Set(marks.flatMap((mark) => mark.content?.match(LETTER) ?? []));
  return data.tikz.lacking.filter((letter) => letters.has(letter));
}

/**
 * Pairs, so that no name is taken for a key of the file. Values have their signs, so that they are
 * not taken for bits. Names are in ASCII, since the reader would turn a subscript into a digit.
 */
function toJson(assignment) {
  const code = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const pairs = data.observables.map(({ name }, vertex) => {
    const quoted = JSON.stringify(name).replace(/[^ -~]/g, code);
    return `  [${quoted}, "${assignment.minus[vertex] ? "-1" : "+1"}"]`;
  });
  return `{"assignment": [\n${pairs.join(",\n")}\n]}\n`;
}

function download(name, type, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
