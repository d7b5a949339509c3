"""Arguments about the lines among a set of points: the spectrum, and averaging over sections."""

from collections.abc import Iterator
from math import isqrt

import numpy as np

from hypergrams._algebra.points import count_y
from hypergrams._algebra.transform import walsh_hadamard
from hypergrams._base.errors import CertificateError
from hypergrams._base.limits import IMPLIED_QUBITS
from hypergrams._checker.claim import Claim, Fields, require
from hypergrams._core.configuration import ImpliedConfiguration
from hypergrams._core.lines import LineSet


def spectrum(claim: Claim, fields: Fields) -> int:
    """Let A be the sum of the points, as Pauli matrices, each times its value.

    tr A = 0 and tr A^2 bound tr A^3, which gives the score: the satisfied lines less the violated.
    """
    qubits, elliptic = fields.number("qubits", 2, IMPLIED_QUBITS), fields.get("elliptic")
    require(type(elliptic) is bool, "'elliptic' must be true or false")
    lines = next((found for found in _labellings(claim) if found.qubits == qubits), None)
    if lines is None:
        raise CertificateError(f"the contexts are not lines among points on {qubits} qubits.")
    require(not elliptic or _in_elliptic_quadric(lines), "no elliptic quadric holds the points")
    eigenvalues = 2 ** (qubits - 1 if elliptic else qubits)
    score = isqrt((eigenvalues - 2) ** 2 * len(lines.points) ** 3 // (36 * (eigenvalues - 1)))
    # Each line that is not a context lowers the degree by at most 1.
    deleted = lines.count - claim.context_count
    return max(0, (lines.count - score + 1) // 2 - deleted)


def averaging(claim: Claim, fields: Fields) -> int:
    """By Witt's theorem, symmetries take any line of W_n or of a quadric to any other."""
    complete = (found for found in _labellings(claim) if found.count == claim.context_count)
    lines = next((found for found in complete if found.kind is not None), None)
    words = claim.configuration.words
    if lines is None or words is None:
        raise CertificateError("the contexts are not all the lines of W_n or of a quadric.")
    marks = fields.get("section")
    valid = isinstance(marks, str) and len(marks) == len(words) and set(marks) == {"0", "1"}
    require(valid, f"'section' must have a 0 or 1 for each of {len(words)} observables, and both")
    kept = np.frombuffer(marks.encode(), np.uint8) == ord("1")
    section = LineSet(lines.qubits, lines.points[kept])
    require(section.degrees.all(), "an observable of the section is on none of its lines")
    inner = claim.about(ImpliedConfiguration.labelled(section, words[kept]))
    bound = inner.proved_by(fields.get("argument"))
    return -(-bound * lines.count // section.count)  # Rounded up.


def _labellings(claim: Claim) -> Iterator[LineSet]:
    """Labellings of the same hypergram by distinct points, in which every context is a line."""
    configuration = claim.configuration
    claim.allowance.spend(1000 * configuration.vertices)
    if isinstance(configuration, ImpliedConfiguration):
        yield configuration.lines
    elif (configuration.system.sizes != 3).any():
        return
    for words in configuration.relabelling or ():
        if words.qubits <= IMPLIED_QUBITS and words.are_points():
            claim.allowance.spend(500 * 4**words.qubits)
            yield LineSet(words.qubits, words.points())


def _in_elliptic_quadric(lines: LineSet) -> bool:
    """Whether #Y(v) + p.v is even on all the points, for some p with an odd #Y."""
    signs = np.zeros(4**lines.qubits, np.int32)
    signs[lines.points] = np.where(count_y(lines.qubits, lines.points) % 2, -1, 1)
    # The transform at p reaches the number of points only if every term is 1.
    bases = np.flatnonzero(walsh_hadamard(signs) == len(lines.points))
    return bool((count_y(lines.qubits, bases) % 2).any())
