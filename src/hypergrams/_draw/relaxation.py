"""An automatic layout of a connected hypergraph, by gradient descent from many random starts.

The nodes are placed first, so as to lower the *stress*: how far their distances in the plane are
from those in the hypergraph. Then each context becomes a smooth curve, and nodes and tangents move
until the curves bend little, keep clear of other nodes, and meet a node at different angles.

Under a rotation, only the first node and the first curve of each orbit are *free*; the rest are
turned copies. The first axis of every array runs over the starts. A variable `on_x` is the gradient
of the energy with respect to x, as a complex number where x is a point. Lengths are in node radii.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.gf2 import Indices
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._draw import curves
from hypergrams._draw.curves import BERNSTEIN, Layout, Points, Reals
from hypergrams._draw.rotations import Rotation

_PLACING_STEPS, _PLACING_RATES = 40, [3.0]
_ROUTING_STEPS, _ROUTING_RATES = 160, [0.7, 0.1]  # The rates of the positions and of the angles.
_MOST_STARTS = 48
_FINALISTS = 5  # Crossings are slow to count, so only the starts of least energy have it done.

# A weight scales one term of the energy. A node repels what comes within the reach.
_STRESS_WEIGHT = 0.6
_NODE_REACH, _NODE_WEIGHT = 4.6, 14.0
_CURVE_REACH, _CURVE_WEIGHT = 2.2, 6.0
_PARALLEL_WEIGHT, _PARALLEL_SHARPNESS = 1.5, 5.0
_CROSSING_WEIGHT = 0.3
_CHAIN_STEP = 0.7  # Between neighbours in a straight context. Those in a triple are 1 apart.

_State = list[NDArray[Any]]
"""The positions of the free nodes; and, once there are curves, the angles of their tangents."""


def relax(
    contexts: Hypergraph, rotation: Rotation, rng: np.random.Generator, effort: int
) -> tuple[float, Layout]:
    """The least clutter found, and the layout that has it.

    The *clutter* is the energy plus a cost for crossings. `effort` bounds the size of the arrays,
    and so decides the number of starts.
    """
    pairs = len(contexts.members) * contexts.vertices // rotation.order
    starts = min(max(effort // pairs, 1), _MOST_STARTS)
    nodes = _Nodes(contexts, rotation, starts, rng)
    [free] = _descend(nodes.gradients, [nodes.random_start(rng)], _PLACING_RATES, _PLACING_STEPS)
    routes = _Routes(contexts, rotation, nodes, free)
    state: _State = [free, routes.first_angles(free)]
    free, angles = _descend(routes.gradients, state, _ROUTING_RATES, _ROUTING_STEPS)
    energies, _ = routes.energy(free, angles, _CURVE_WEIGHT)
    finalists = np.argsort(energies)[:_FINALISTS].tolist()
    layouts = [routes.layout(free, angles, start) for start in finalists]
    crossings = np.array([curves.crossings(layout.curves) for layout in layouts])
    clutter = rotation.order * energies[finalists] + _CROSSING_WEIGHT * crossings
    return float(clutter.min()), layouts[int(np.argmin(clutter))]


def _descend(
    gradients: Callable[..., _State], state: _State, rates: list[float], steps: int
) -> _State:
    """The state after gradient descent by Adam, with rates that fall almost to zero.

    `gradients` takes each array of the state, and then the share of the run that is done.
    """
    means = [np.zeros_like(values) for values in state]
    squares = [np.zeros(values.shape, np.float32) for values in state]
    for step in range(1, steps + 1):
        done = step / steps
        for k, gradient in enumerate(gradients(*state, done)):
            # Adam divides a running mean of the gradient by its running root mean square.
            means[k] = 0.8 * means[k] + 0.2 * gradient
            squares[k] = 0.95 * squares[k] + 0.05 * np.abs(gradient) ** 2
            typical = np.sqrt(squares[k] / (1 - 0.95**step)) + 1e-4
            state[k] = state[k] - rates[k] * (1.02 - done) * means[k] / typical
    return state


class _Nodes:
    """The positions of all the nodes as a function of the free ones, and their energy.

    Attributes:
        orbit: For each vertex, the number of the free node that it is a copy of.
        turn: For each start, the complex number that turns the plane by one step of the rotation.
        phase: What takes the position of its free node to that of each vertex; 0 for the centre.
    """

    def __init__(
        self, contexts: Hypergraph, rotation: Rotation, starts: int, rng: np.random.Generator
    ) -> None:
        order, orbits = rotation.order, rotation.vertices
        self._free_vertices, self.orbit = np.unique(orbits.first, return_inverse=True)
        # Any generator of the rotations may stand for the automorphism.
        steps = rng.choice([k for k in range(1, order + 1) if math.gcd(k, order) == 1], starts)
        self.turn = np.exp(2j * np.pi * steps / order)
        off_centre = orbits.sizes == order
        self.phase = (self.turn[:, None] ** orbits.turns * off_centre).astype(np.complex64)
        distances = _distances(contexts)
        # Nodes in many contexts need more room between them, for the curves to pass.
        area = 9 * contexts.vertices + 0.3 * len(contexts.members) ** 1.5
        self._scale = max(5.5, math.sqrt(area / np.mean(distances**2)))
        self._wanted = (self._scale * distances[self._free_vertices]).astype(np.float32)
        self._is_other = self._wanted > 0
        self._stiffness = _STRESS_WEIGHT * (self._is_other / np.maximum(self._wanted, 1) ** 2)

    def random_start(self, rng: np.random.Generator) -> Points:
        shape = len(self.phase), len(self._free_vertices)
        scattered = rng.normal(size=shape) + 1j * rng.normal(size=shape)
        return (self._scale * scattered).astype(np.complex64)

    def positions(self, free: Points) -> Points:
        positions: Points = free[:, self.orbit] * self.phase
        return positions

    def to_free(self, vertices: Indices) -> Points:
        """The matrices that take gradients at these vertices to gradients at the free nodes."""
        phases = np.take_along_axis(self.phase, vertices, axis=1).conj()
        is_copy = self.orbit[vertices, None] == np.arange(len(self._free_vertices))
        result: Points = is_copy * phases[:, :, None]
        return result

    def gradients(self, free: Points, _done: float) -> _State:
        """Of the stress alone, so that nodes can pass through each other."""
        return [self.energy(self.positions(free), repulsion=0.0)[1]]

    def energy(self, positions: Points, repulsion: float) -> tuple[Reals, Points]:
        """The stress plus the repulsion between nodes, and its gradient at the free nodes."""
        apart = positions[:, self._free_vertices, None] - positions[:, None, :]
        distance = np.abs(apart) + 1e-3
        strain = distance - self._wanted
        overlap = np.maximum(1 - distance / _NODE_REACH, 0) * self._is_other
        energy = (self._stiffness * strain**2 + repulsion * overlap**2).sum(axis=(1, 2)) / 2
        on_distance = 2 * (self._stiffness * strain - repulsion / _NODE_REACH * overlap)
        return energy, (on_distance / distance * apart).sum(axis=2)


class _Routes:
    """The curves of the free contexts, and the energy of the whole layout.

    A *stop* is a member of a free context. Stops are listed context by context, each in the order
    in which its curve visits them. Segment k joins the stops `_from[k]` and `_to[k]`.
    """

    def __init__(
        self, contexts: Hypergraph, rotation: Rotation, nodes: _Nodes, free: Points
    ) -> None:
        self._orbits, self._nodes = rotation.contexts, nodes
        self._free_contexts = np.unique(rotation.contexts.first)
        routed = contexts.select(self._free_contexts)
        self._offsets = routed.offsets
        starts = nodes.positions(free).tolist()
        self._stops = np.array([_stops(routed, contexts.degrees, at) for at in starts])
        self._from = np.delete(np.arange(len(routed.members)), routed.offsets[1:] - 1)
        self._to = self._from + 1
        vertices = np.arange(contexts.vertices)
        first, second = self._stops[:, self._from, None], self._stops[:, self._to, None]
        # Every node is an obstacle to a segment, but for its two ends.
        is_obstacle = (vertices != first) & (vertices != second)
        self._is_obstacle = is_obstacle[:, :, None].astype(np.float32)
        self._stops_to_free = nodes.to_free(self._stops)
        self._nodes_to_free = nodes.to_free(np.broadcast_to(vertices, nodes.phase.shape))
        # Two stops in one orbit of nodes stand for two curves that meet at its free node.
        self._turn_back = np.take_along_axis(nodes.phase, self._stops, axis=1).conj()
        orbit = nodes.orbit[self._stops]
        self._meet = (orbit[:, :, None] == orbit[:, None, :]) & ~np.eye(orbit.shape[1], dtype=bool)

    def first_angles(self, free: Points) -> Reals:
        """The angle of a tangent at each stop, halfway between those of its two chords."""
        stops = np.take_along_axis(self._nodes.positions(free), self._stops, axis=1)
        along = curves.unit(stops[:, self._to] - stops[:, self._from])
        return np.angle(self._sum_at_stops(along, along))

    def gradients(self, free: Points, angles: Reals, done: float) -> _State:
        """Nodes repel curves only weakly at first, so that curves can pass over them."""
        return self.energy(free, angles, _CURVE_WEIGHT * min(1.0, 0.05 + 2 * done**2))[1]

    def layout(self, free: Points, angles: Reals, start: int) -> Layout:
        """All the nodes and curves of one start."""
        positions = self._nodes.positions(free)[start].astype(np.complex128)
        stops = np.split(positions[self._stops[start]], self._offsets[1:-1])
        tangents = np.split(np.exp(1j * angles[start]), self._offsets[1:-1])
        drawn = dict(zip(self._free_contexts, map(curves.through, stops, tangents), strict=True))
        turn = self._nodes.turn[start]
        copies = zip(self._orbits.first.tolist(), self._orbits.turns.tolist(), strict=True)
        return Layout(positions, [drawn[first] * turn**turns for first, turns in copies])

    def energy(self, free: Points, angles: Reals, repulsion: float) -> tuple[Reals, _State]:
        """The energy of each start, and its gradients. `repulsion` is that of nodes on curves."""
        positions = self._nodes.positions(free)
        stops = np.take_along_axis(positions, self._stops, axis=1)
        tangents = np.exp(1j * angles)
        start, end = stops[:, self._from], stops[:, self._to]
        leaving, arriving = tangents[:, self._from], tangents[:, self._to]
        energy, on_free = self._nodes.energy(positions, _NODE_WEIGHT)

        # Bending is measured by the angles from a segment's chord to its two tangents. An arc has
        # angles of opposite signs, and so costs less than an S.
        chord = end - start + 1e-4
        first, second = np.angle(leaving / chord), np.angle(arriving / chord)
        energy += (first**2 + 1.5 * first * second + second**2).sum(axis=1)
        on_leaving, on_arriving = 2 * first + 1.5 * second, 2 * second + 1.5 * first
        on_chord = -1j * (on_leaving + on_arriving) / chord.conj()

        # A handle turns with the tangent at its end of the segment, and moves with that end.
        controls = curves.controls(start, end, leaving, arriving)
        contact, on_controls, on_nodes = self._contact(controls, positions, repulsion)
        on_leaving += (on_controls[..., 1] * (controls[..., 1] - start).conj()).imag
        on_arriving += (on_controls[..., 2] * (controls[..., 2] - end).conj()).imag
        on_start = on_controls[..., :2].sum(axis=-1) - on_chord
        on_end = on_controls[..., 2:].sum(axis=-1) + on_chord
        through_stops = self._sum_at_stops(on_start, on_end)[:, None] @ self._stops_to_free
        on_free += (through_stops + on_nodes[:, None] @ self._nodes_to_free)[:, 0]

        parallel, on_angles = self._parallel(tangents)
        on_angles += self._sum_at_stops(on_leaving, on_arriving)
        return energy + contact + parallel, [on_free, on_angles]

    def _contact(
        self, controls: Points, positions: Points, repulsion: float
    ) -> tuple[Reals, Points, Points]:
        """The energy of curves near other nodes, and its gradients at control points and nodes."""
        by_segment = *controls.shape[:2], -1
        samples = (controls @ BERNSTEIN).reshape(len(positions), -1) / _CURVE_REACH
        nodes = positions / _CURVE_REACH
        lifted_samples, lifted_nodes = _lifted(samples), _lifted(nodes)
        # The product of (x, y, |s|^2, 1) with (2u, 2v, -1, 1 - |n|^2) is 1 - |s - n|^2, so one
        # matrix product gives the overlap of every sample s = x + iy with every node n = u + iv.
        dual_nodes = lifted_nodes[..., [0, 1, 3, 2]] * np.array([2, 2, -1, -1], np.float32)
        dual_nodes[..., 3] += 1
        overlap = np.maximum(lifted_samples @ dual_nodes.swapaxes(1, 2), 0)
        overlap.reshape(*by_segment, overlap.shape[-1])[:] *= self._is_obstacle
        energy = repulsion * np.einsum("spn,spn->s", overlap, overlap)
        factor = 4 * repulsion / _CURVE_REACH
        on_samples = factor * _towards_others(samples, overlap @ lifted_nodes)
        on_nodes = factor * _towards_others(nodes, overlap.swapaxes(1, 2) @ lifted_samples)
        return energy, on_samples.reshape(by_segment) @ BERNSTEIN.T, on_nodes

    def _parallel(self, tangents: Points) -> tuple[Reals, Reals]:
        """The energy of curves that meet a node almost parallel, and its gradient at the angles."""
        # Squaring makes a tangent and its opposite the same.
        axes = (tangents * self._turn_back) ** 2
        between = axes[:, :, None] * axes[:, None, :].conj()
        energy = _PARALLEL_WEIGHT * np.exp(_PARALLEL_SHARPNESS * (between.real - 1)) * self._meet
        on_angles = -2 * _PARALLEL_SHARPNESS * (energy * between.imag).sum(axis=2)
        return energy.sum(axis=(1, 2)) / 2, on_angles

    def _sum_at_stops(self, at_starts: NDArray[Any], at_ends: NDArray[Any]) -> NDArray[Any]:
        """For each stop, the sum of the values of the segments that start or end there."""
        result = np.zeros(self._stops.shape, at_starts.dtype)
        result[:, self._from] = at_starts
        result[:, self._to] += at_ends
        return result


def _lifted(points: Points) -> Reals:
    """Each point x + iy as (x, y, x^2 + y^2, 1)."""
    return np.stack([points.real, points.imag, np.abs(points) ** 2, np.ones_like(points.real)], -1)


def _towards_others(points: Points, lifted_sums: Reals) -> Points:
    """For each point, a weighted sum of (other - point), from that sum of the lifted others."""
    result: Points = lifted_sums[..., 0] + 1j * lifted_sums[..., 1] - points * lifted_sums[..., 3]
    return result


def _distances(contexts: Hypergraph) -> Reals:
    """The shortest path between each two vertices, along contexts. A long one counts for more."""
    result = np.full((contexts.vertices, contexts.vertices), np.inf)
    for context in contexts:
        chain = _chain(context, contexts.degrees)
        if chain is None:
            block, apart = np.ix_(context, context), np.array((len(context) + 1) / 4)
        else:
            places = np.arange(len(chain))
            block, apart = np.ix_(chain, chain), _CHAIN_STEP * np.abs(places[:, None] - places)
        result[block] = np.minimum(result[block], apart)
    np.fill_diagonal(result, 0)
    for middle in range(contexts.vertices):  # Floyd and Warshall's algorithm.
        np.minimum(result, result[:, middle, None] + result[middle], out=result)
    return result


def _chain(context: list[int], degrees: Indices) -> list[int] | None:
    """The members in a row with the shared ones at the ends; None if more than two are shared."""
    shared = [vertex for vertex in context if degrees[vertex] > 1]
    if len(shared) > 2:
        return None
    return [*shared[:1], *(v for v in context if v not in shared), *shared[1:]]


def _stops(routed: Hypergraph, degrees: Indices, at: list[complex]) -> list[int]:
    """The members of each context in visiting order, given the position of each vertex."""
    stops = []
    for context in routed:
        chain = _chain(context, degrees)
        stops += _short_path(context, at) if chain is None else chain
    return stops


def _short_path(context: list[int], at: list[complex]) -> list[int]:
    """The members from the most remote one, with each step to the nearest that is left."""
    path = [max(context, key=lambda v: sum(abs(at[v] - at[other]) for other in context))]
    left = set(context) - set(path)
    while left:
        path.append(min(left, key=lambda v: abs(at[v] - at[path[-1]])))
        left.remove(path[-1])
    return path
