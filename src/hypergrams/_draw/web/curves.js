// Smooth curves, as in curves.py. A point is {x, y}. A curve is its start, and then two handles and
// an end for each cubic Bezier segment.

const RING_RADIUS = 1.45; // In node radii.
const SAMPLES = 24; // For each segment.

const distance = (from, to) => Math.hypot(to.x - from.x, to.y - from.y);
const direction = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);
const shifted = (point, shift) => ({ x: point.x + shift.x, y: point.y + shift.y });
const step = (from, length, angle) => ({
  x: from.x + length * Math.cos(angle),
  y: from.y + length * Math.sin(angle),
});

/**
 * The curve through the points in order: an arc if there are three, and a ring around one.
 * A `bow` below 1 turns its ends towards their chords.
 */
function curveThrough(points, radius, bow = 1) {
  if (points.length === 1) {
    const angles = [0, 1, 2, 3, 4].map((quarter) => (quarter * Math.PI) / 2);
    const ring = angles.map((angle) => step(points[0], RING_RADIUS * radius, angle));
    return withTangents(ring, angles.map((angle) => angle + Math.PI / 2));
  }
  const chords = points.slice(1).map((point, k) => direction(points[k], point));
  if (points.length === 2) return withTangents(points, [chords[0], chords[0]]);
  // At an inner point, the tangent is that of the circle through it and its two neighbours.
  const inner = chords
    .slice(1)
    .map((chord, k) => chords[k] + chord - direction(points[k], points[k + 2]));
  const atEnd = (k) => {
    const bend = chords.at(k) - inner.at(k);
    return chords.at(k) + bow * Math.atan2(Math.sin(bend), Math.cos(bend));
  };
  return withTangents(points, [atEnd(0), ...inner, atEnd(-1)]);
}

function withTangents(points, angles) {
  const curve = [points[0]];
  for (let k = 1; k < points.length; k++) {
    const [start, end] = [points[k - 1], points[k]];
    const handle = (angle) => {
      const cosine = Math.max(Math.cos(angle - direction(start, end)), -0.2);
      return distance(start, end) / (1.5 + 1.5 * cosine);
    };
    curve.push(step(start, handle(angles[k - 1]), angles[k - 1]));
    curve.push(step(end, -handle(angles[k]), angles[k]), end);
  }
  return curve;
}

/** Points along a curve, from the segment that starts at this index of it. */
function samplesOf(curve, from = 0) {
  const samples = [];
  for (let k = from; k + 3 < curve.length; k += 3) {
    const [a, b, c, d] = curve.slice(k, k + 4);
    for (let sample = 0; sample <= SAMPLES; sample++) {
      const [t, s] = [sample / SAMPLES, 1 - sample / SAMPLES];
      const along = (axis) =>
        s ** 3 * a[axis] + 3 * s * t * (s * b[axis] + t * c[axis]) + t ** 3 * d[axis];
      samples.push({ x: along("x"), y: along("y") });
    }
  }
  return samples;
}

/** The direction in which a curve leaves a circle of this radius around its point `curve[from]`. */
function exitDirection(curve, from, radius) {
  const outside = samplesOf(curve, from).find((point) => distance(curve[from], point) >= radius);
  return direction(curve[from], outside ?? curve[from + 1]);
}

/** The least box that holds the points, with a margin around it. */
function boxAround(points, margin) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x - margin);
    box.right = Math.max(box.right, x + margin);
    box.top = Math.min(box.top, y - margin);
    box.bottom = Math.max(box.bottom, y + margin);
  }
  return box;
}
