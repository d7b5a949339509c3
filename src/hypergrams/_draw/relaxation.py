"""An automatic layout of a connected hypergraph, by descent from many starts at once.

The nodes first settle at their distances in the hypergraph. Then each context becomes a smooth
curve, and nodes and tangents move until the curves bend little, keep clear of other contexts'
nodes, and leave a shared node in different directions. Under a rotation, only one node and one
curve of each orbit are free. The first axis of every array runs over the starts.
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

_SETTLING_STEPS = 40
_ROUTING_STEPS = 160
_MOST_STARTS = 48
_NODE_REACH, _NODE_WEIGHT = 4.6, 14.0
_CURVE_REACH, _CURVE_WEIGHT = 2.2, 6.0
_BEND_WEIGHT = 1.0
_FAN_WEIGHT, _FAN_SHARPNESS = 1.5, 5.0
_STRESS_WEIGHT = 0.6
_CROSSING_WEIGHT = 0.3
_CHAIN_STEP = 0.7
_FINALISTS = 5

_Gradients = tuple[Reals, list[Points]]
_State = NDArray[Any]  # Positions, or angles.


def relax(
    contexts: Hypergraph, rotation: Rotation, rng: np.random.Generator, effort: int
) -> tuple[float, Layout]:
    """The clutter of the best layout, and that layout. `effort` bounds the size of the arrays."""
    pairs = len(contexts.members) * contexts.vertices // rotation.order
    nodes = _Nodes(contexts, rotation, min(max(effort // pairs, 1), _MOST_STARTS), rng)
    free = _descend(nodes.settling, [nodes.scattered(rng)], [3.0], _SETTLING_STEPS)[0]
    routes = _Routes(contexts, rotation, nodes, free)
    state: list[_State] = [free, routes.tangents(free)]
    free, angles = _descend(routes.slopes, state, [0.7, 0.1], _ROUTING_STEPS)
    energies = routes.energies(free, angles)
    finalists = np.argsort(energies)[:_FINALISTS].tolist()
    layouts = [routes.layout(free, angles, start) for start in finalists]
    crossings = np.array([curves.crossings(layout.curves) for layout in layouts])
    clutter = rotation.order * energies[finalists] + _CROSSING_WEIGHT * crossings
    return float(clutter.min()), layouts[int(np.argmin(clutter))]


def _descend(
    slopes: Callable[..., list[Points]], state: list[_State], rates: list[float], steps: int
) -> list[_State]:
    """Adam, with steps that shrink. `slopes` takes the state, and the share of the run done."""
    means = [np.zeros_like(values) for values in state]
    squares = [np.zeros(values.shape, np.float32) for values in state]
    for step in range(1, steps + 1):
        for k, slope in enumerate(slopes(*state, step / steps)):
            means[k] = 0.8 * means[k] + 0.2 * slope
            squares[k] = 0.95 * squares[k] + 0.05 * np.abs(slope) ** 2
            spread = np.sqrt(squares[k] / (1 - 0.95**step)) + 1e-4
            state[k] = state[k] - rates[k] * (1.02 - step / steps) * means[k] / spread
    return state


class _Nodes:
    """From the free nodes, one of each orbit, to all the nodes; and the forces between them."""

    def __init__(
        self, contexts: Hypergraph, rotation: Rotation, starts: int, rng: np.random.Generator
    ) -> None:
        order, orbits = rotation.order, rotation.vertices
        self.leaders, self.orbit = np.unique(orbits.first, return_inverse=True)
        # Any generator of the rotations may stand for the automorphism.
        steps = rng.choice([k for k in range(1, order + 1) if math.gcd(k, order) == 1], starts)
        self.turn = np.exp(2j * np.pi * steps / order)
        self.phase = (self.turn[:, None] ** orbits.turns * (orbits.sizes == order)).astype("c8")
        distances = _distances(contexts)
        # Crowded nodes need more room between them, for the curves to pass.
        area = 9 * contexts.vertices + 0.3 * len(contexts.members) ** 1.5
        self.scale = max(5.5, math.sqrt(area / np.mean(distances**2)))
        self._wanted = (self.scale * distances[self.leaders]).astype(np.float32)
        self._others = self._wanted > 0
        self._stiffness = self._others / np.maximum(self._wanted, 1) ** 2

    def scattered(self, rng: np.random.Generator) -> Points:
        shape = len(self.phase), len(self.leaders)
        return (self.scale * (rng.normal(size=shape) + 1j * rng.normal(size=shape))).astype("c8")

    def spread(self, free: Points) -> Points:
        positions: Points = free[:, self.orbit] * self.phase
        return positions

    def collector(self, vertices: Indices) -> Points:
        """The matrices that take forces on these vertices back to the free nodes."""
        phases = np.take_along_axis(self.phase, vertices, axis=1).conj()
        leads = self.orbit[vertices, None] == np.arange(len(self.leaders))
        result: Points = leads * phases[:, :, None]
        return result

    def settling(self, free: Points, _: float) -> list[Points]:
        return [self.forces(self.spread(free), 0.0)[1]]

    def forces(self, positions: Points, crowding: float) -> tuple[Reals, Points]:
        """The stress and the crowding, and their slope at the free nodes."""
        apart = positions[:, self.leaders, None] - positions[:, None, :]
        distance = np.abs(apart) + 1e-3
        strain = distance - self._wanted
        overlap = np.maximum(1 - distance / _NODE_REACH, 0) * self._others
        stress, crowd = _STRESS_WEIGHT * self._stiffness, crowding * _NODE_WEIGHT
        energy = (stress * strain**2 + crowd * overlap**2).sum(axis=(1, 2)) / 2
        slope = 2 * (stress * strain - crowd / _NODE_REACH * overlap) / distance
        return energy, (slope * apart).sum(axis=2)


class _Routes:
    """The curves of one context of each orbit. A stop is a member of one, in visiting order."""

    def __init__(
        self, contexts: Hypergraph, rotation: Rotation, nodes: _Nodes, free: Points
    ) -> None:
        self._rotation, self._nodes = rotation, nodes
        self._leaders = np.unique(rotation.contexts.first)
        self._routed = routed = contexts.select(self._leaders)
        lines = [(line, _chain(line, contexts.degrees)) for line in routed]
        self._stops = np.array(
            [
                [v for line, chain in lines for v in chain or _tour(line, at)]
                for at in nodes.spread(free).tolist()
            ]
        )
        self._from = np.delete(np.arange(len(routed.members)), routed.offsets[1:] - 1)
        self._to = self._from + 1
        everyone = np.arange(contexts.vertices)
        ends = self._stops[:, self._from, None], self._stops[:, self._to, None]
        self._foreign = ((everyone != ends[0]) & (everyone != ends[1]))[:, :, None].astype("f4")
        self._from_stops = nodes.collector(self._stops)
        self._from_nodes = nodes.collector(np.broadcast_to(everyone, nodes.phase.shape))
        self._unturn = np.take_along_axis(nodes.phase, self._stops, axis=1).conj()
        orbit = nodes.orbit[self._stops]
        self._meet = (orbit[:, :, None] == orbit[:, None, :]) & ~np.eye(orbit.shape[1], dtype=bool)

    def tangents(self, free: Points) -> Reals:
        """As angles, between the directions of the neighbouring stops."""
        stops = np.take_along_axis(self._nodes.spread(free), self._stops, axis=1)
        along = curves.unit(stops[:, self._to] - stops[:, self._from])
        return np.angle(self._at_stops(along, along))

    def energies(self, free: Points, angles: Reals) -> Reals:
        return self._evaluate(free, angles, 1.0)[0]

    def slopes(self, free: Points, angles: Reals, done: float) -> list[Points]:
        # Obstacles harden gradually, so that curves can first pass over them.
        return self._evaluate(free, angles, min(1.0, 0.05 + 2 * done**2))[1]

    def layout(self, free: Points, angles: Reals, start: int) -> Layout:
        positions = self._nodes.spread(free)[start].astype(np.complex128)
        cuts = self._routed.offsets[1:-1]
        stops = np.split(positions[self._stops[start]], cuts)
        tangents = np.split(np.exp(1j * angles[start]), cuts)
        drawn = {
            leader: curves.through(points, units) if len(points) > 1 else curves.ring(points[0])
            for leader, points, units in zip(self._leaders.tolist(), stops, tangents, strict=True)
        }
        orbits, turn = self._rotation.contexts, self._nodes.turn[start]
        pairs = zip(orbits.first.tolist(), orbits.turns.tolist(), strict=True)
        return Layout(positions, [drawn[leader] * turn**turns for leader, turns in pairs])

    def _evaluate(self, free: Points, angles: Reals, hardness: float) -> _Gradients:
        positions = self._nodes.spread(free)
        stops = np.take_along_axis(positions, self._stops, axis=1)
        units = np.exp(1j * angles)
        start, end = stops[:, self._from], stops[:, self._to]
        leaving, arriving = units[:, self._from], units[:, self._to]
        energy, on_free = self._nodes.forces(positions, 1.0)

        chord = end - start + 1e-4
        first, second = np.angle(leaving / chord), np.angle(arriving / chord)
        energy += _BEND_WEIGHT * (first**2 + 1.5 * first * second + second**2).sum(axis=1)
        bend = _BEND_WEIGHT * (2 * first + 1.5 * second), _BEND_WEIGHT * (2 * second + 1.5 * first)
        swing = -1j * (bend[0] + bend[1]) / chord.conj()

        handles = curves.controls(start, end, leaving, arriving)
        contact, on_handles, on_nodes = self._obstacles(handles, positions, hardness)
        twist = [
            bend[k] + (on_handles[..., h] * (handles[..., h] - handles[..., 3 * k]).conj()).imag
            for k, h in enumerate((1, 2))
        ]
        on_stops = self._at_stops(
            on_handles[..., :2].sum(axis=-1) - swing, on_handles[..., 2:].sum(axis=-1) + swing
        )
        gathered = on_stops[:, None] @ self._from_stops + on_nodes[:, None] @ self._from_nodes
        on_free += gathered[:, 0]
        fan, on_angles = self._fans(units)
        return energy + contact + fan, [on_free, on_angles + self._at_stops(*twist)]

    def _obstacles(
        self, handles: Points, positions: Points, hardness: float
    ) -> tuple[Reals, Points, Points]:
        """What curves pay for passing near other nodes, and its slope at handles and at nodes."""
        starts = len(positions)
        points = (handles @ BERNSTEIN).reshape(starts, -1) / _CURVE_REACH
        here, there = _lifted(points), _lifted(positions / _CURVE_REACH)
        # One product gives 1 - |here - there|^2 for every pair.
        opposite = there[..., [0, 1, 3, 2]] * np.array([2, 2, -1, -1], np.float32)
        opposite[..., 3] += 1
        overlap = np.maximum(here @ opposite.swapaxes(1, 2), 0)
        overlap.reshape(*handles.shape[:2], -1, overlap.shape[-1])[:] *= self._foreign
        weight = _CURVE_WEIGHT * hardness
        on_points, on_nodes = (
            4 * weight / _CURVE_REACH * (sums[..., 0] + 1j * sums[..., 1] - own * sums[..., 3])
            for sums, own in (
                (overlap @ there, points),
                (overlap.swapaxes(1, 2) @ here, positions / _CURVE_REACH),
            )
        )
        energy = weight * np.einsum("spn,spn->s", overlap, overlap)
        return energy, on_points.reshape(*handles.shape[:2], -1) @ BERNSTEIN.T, on_nodes

    def _fans(self, units: Points) -> tuple[Reals, Reals]:
        """What curves pay for meeting a node along the same line, and its slope."""
        axes = (units * self._unturn) ** 2
        between = axes[:, :, None] * axes[:, None, :].conj()
        cost = _FAN_WEIGHT * np.exp(_FAN_SHARPNESS * (between.real - 1)) * self._meet
        return cost.sum(axis=(1, 2)) / 2, -2 * _FAN_SHARPNESS * (cost * between.imag).sum(axis=2)

    def _at_stops(self, at_starts: Points, at_ends: Points) -> Points:
        """Sum what the segments put at their two ends."""
        result = np.zeros(self._stops.shape, at_starts.dtype)
        result[:, self._from] = at_starts
        result[:, self._to] += at_ends
        return result


def _lifted(points: Points) -> Reals:
    return np.stack([points.real, points.imag, np.abs(points) ** 2, np.ones_like(points.real)], -1)


def _distances(contexts: Hypergraph) -> Reals:
    """Between vertices, in steps along contexts. A long context counts for more."""
    result = np.full((contexts.vertices, contexts.vertices), np.inf)
    for context in contexts:
        apart = np.full((len(context), len(context)), (len(context) + 1) / 4)
        if chain := _chain(context, contexts.degrees):
            context = chain
            apart = _CHAIN_STEP * np.abs(np.subtract.outer(*[np.arange(len(context))] * 2))
        block = np.ix_(context, context)
        result[block] = np.minimum(result[block], apart)
    np.fill_diagonal(result, 0)
    for middle in range(contexts.vertices):
        np.minimum(result, result[:, middle, None] + result[middle], out=result)
    return result


def _chain(context: list[int], degrees: Indices) -> list[int] | None:
    """A context that shares two vertices at most can lie straight, with its own between them."""
    joints = [vertex for vertex in context if degrees[vertex] > 1]
    if len(joints) > 2:
        return None
    return [*joints[:1], *(v for v in context if v not in joints), *joints[1:]]


def _tour(context: list[int], at: list[complex]) -> list[int]:
    """A short path through the members: each step is to the nearest, from the most remote."""
    path = [max(context, key=lambda v: sum(abs(at[v] - at[other]) for other in context))]
    left = set(context) - set(path)
    while left:
        path.append(min(left, key=lambda v: abs(at[v] - at[path[-1]])))
        left.remove(path[-1])
    return path
