"""The outcomes of one circuit: its products, its single bits, or a mean."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypergrams._algebra.spelling import MINUS_SIGNS
from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._base.wording import counted, option
from hypergrams._core.experiment import BitOrder

# A heading or key for one of the two products, such as "+", "-1", "n_plus" or "minus counts".
_PRODUCT = re.compile(
    r"(?:product|counts?|shots|n)?(?:(?P<plus>\+1?|plus|positive)|-1?|minus|negative)(?:counts?)?"
)
# The headings or keys of a mean product, and of its standard error.
MEAN = re.compile(r"mean(?:[ _]\w+)?|average|expectation(?:[ _]value)?|correlat(?:or|ion)|value")
ERROR = re.compile(r"(?:standard[ _]|std[ _]?)?err(?:or)?|std|sem|sigma|uncertainty|±")
RATE = re.compile(r"won|win[ _]?(?:rate|probability)|rate")  # The share of a question that was won.
_DECIMAL = re.compile(r"[-+]?(?:[0-9]{1,9}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?")
_MOST_SHOTS = 10**18


class Entry(NamedTuple):
    """What the counts say of one circuit. Without a `name`, its position tells which.

    `title` is that of the circuit, if the result has kept it. `totals` are the numbers of shots
    that the counts state, and `unread` the keys beside them that are left out.
    """

    place: str
    name: object
    outcomes: Any
    title: str | None = None
    totals: Sequence[object] = ()
    unread: Sequence[object] = ()


class Products(NamedTuple):
    """How many shots had each product. `from_bits` unless they came already multiplied.

    If so, `ones` says how often each bit was 1, from the left.
    """

    plus: int
    minus: int
    from_bits: bool
    ones: list[int] | None = None


class QiskitCounts(dict[Any, Any]):
    """Counts from a result of Qiskit's. Hexadecimal keys do not show the outcomes' `width`."""

    width: int | None = None


class StimCounts(dict[Any, Any]):
    """Counts of the lines of a file that is named as one of `stim sample`."""


class Mean(NamedTuple):
    """A mean product or a rate, and any standard error."""

    value: Fraction
    error: float | None


def mean(outcomes: Any) -> Mean | None:
    """The mean product, if the outcomes give that in place of counts."""
    return _figure(outcomes, MEAN, "mean product", least=-1)


def rate(outcomes: Any) -> Mean | None:
    """Likewise, the share of a question that was won."""
    return _figure(outcomes, RATE, "rate", least=0)


def _figure(outcomes: Any, heading: re.Pattern[str], noun: str, least: int) -> Mean | None:
    if not isinstance(outcomes, Mapping):
        return None
    means, errors = (
        [k for k in outcomes if kind.fullmatch(str(k).lower())] for kind in (heading, ERROR)
    )
    if not means:
        return None
    if len(means) > 1 or len(errors) > 1 or (not errors and len(outcomes) > 1):
        raise InputError(f'a {noun} comes alone, or with its standard error under "error".')
    value = _decimal(outcomes[means[0]])
    if value is None or not least <= value <= 1:
        raise InputError(
            f"a {noun} is a plain number from {least} to 1, not '{shorten(outcomes[means[0]])}'."
        )
    if not errors:
        return Mean(value, None)
    error = _decimal(outcomes[errors[0]])
    if error is None or not 0 <= error <= 2:
        raise InputError(f"an error is from 0 to 2, not '{shorten(outcomes[errors[0]])}'.")
    return Mean(value, float(error))


def _decimal(value: object) -> Fraction | None:
    """The number exactly as it is written."""
    text = re.sub(f"[{MINUS_SIGNS}]", "-", str(value)).strip(" ±").replace(",", ".")
    return Fraction(text) if _DECIMAL.fullmatch(text) else None


def products(outcomes: Any, size: int, unused: Collection[int] = ()) -> Products:
    """Count the products in shots of `size` bits, without those at `unused` from the left."""
    if isinstance(outcomes, Mapping) and not outcomes:
        raise InputError("there are no shots.")
    if isinstance(outcomes, QiskitCounts) and outcomes.width is not None:
        size = size if outcomes.width != 1 else 1
        check_width(outcomes.width, size, "each outcome has")
    count = _from_counts if isinstance(outcomes, Mapping) else _from_samples
    found = count(outcomes, size, unused)
    if found.plus + found.minus == 0:
        raise InputError("there are no shots.")
    return found


def patterns(outcomes: Any, size: int) -> Counter[str]:
    """How many shots gave each string of `size` bits, as it is written."""
    if isinstance(outcomes, QiskitCounts) and outcomes.width is not None:
        check_width(outcomes.width, size, "each outcome has")
    shots: Counter[str] = Counter()
    if isinstance(outcomes, Mapping):
        for key, count in outcomes.items():
            shots[_bits(key, size)] += whole_count(count)
    else:
        rows, counts = np.unique(_table(outcomes, size), axis=0, return_counts=True)
        for row, count in zip(rows.astype(int).tolist(), counts.tolist(), strict=True):
            shots["".join(map(str, row))] = count
    if not shots.total():
        raise InputError("there are no shots.")
    return shots


def order_of(outcomes: Any, asked: BitOrder | None) -> BitOrder:
    """The order of the bits, from the type of the outcomes and never from their values."""
    own: BitOrder
    if not isinstance(outcomes, Mapping):
        own, reason = "stim", "in an array of samples, column k is bit k, as in Stim"
    elif isinstance(outcomes, QiskitCounts) or any("0x" in str(key) for key in outcomes):
        own, reason = "qiskit", "Qiskit's results and hexadecimal keys have bit 0 last"
    else:
        return asked or ("stim" if isinstance(outcomes, StimCounts) else "qiskit")
    if asked not in (None, own):
        raise InputError(f"{reason}; {option('bit_order', asked)} is only for bit strings in text.")
    return own


def unwrapped(outcomes: Any) -> Any:
    """Counts or samples."""
    # The result of one of Qiskit's samplers has `join_data`, and its bits have `get_counts`.
    if hasattr(outcomes, "join_data"):
        outcomes = outcomes.join_data()
    if hasattr(outcomes, "get_counts"):
        return QiskitCounts(outcomes.get_counts())
    if hasattr(outcomes, "hex_outcomes"):  # Qiskit's `Counts`.
        return QiskitCounts(outcomes)
    if isinstance(outcomes, list | tuple) and all(isinstance(shot, str) for shot in outcomes):
        return Counter(outcomes)
    return outcomes


def with_lone_ones_settled(entries: list[Entry]) -> list[Entry]:
    """An outcome 1 with no other beside it is the product +1, or the bit for -1.

    The other entries tell which, since one file has one convention.
    """
    counts = [entry.outcomes if isinstance(entry.outcomes, Mapping) else {} for entry in entries]
    lone = [
        k
        for k, own in enumerate(counts)
        if list(own) == ["1"] and not isinstance(own, QiskitCounts | StimCounts)
    ]
    if not lone:
        return entries
    keys = {str(key) for own in counts for key in own} - {"1"}
    has_products = any(map(is_product, keys))
    if has_products == any(re.fullmatch("[01 ]+", key) for key in keys):
        raise InputError(
            f"{entries[lone[0]].place}: the outcome '1' may be the product +1, or the bit that"
            " stands for -1. Write '+1', or add the outcome '0' with a count of 0."
        )
    if not has_products and "0" not in keys:
        warn(
            f"{entries[lone[0]].place}: read the outcome '1' as a bit, which stands for -1. For the"
            " product +1, write '+1'."
        )
    settled = list(entries)
    for k in lone if has_products else ():
        settled[k] = entries[k]._replace(outcomes={"+": counts[k]["1"]})
    return settled


def is_product(key: object) -> bool:
    return _product(key) is not None


def is_minus(key: object) -> bool:
    """Whether a key among counts of products is -1. A spreadsheet may have turned +1 into 1."""
    match = _product(key)
    if match is None and str(key).strip() != "1":
        raise InputError(f"'{shorten(key)}' is among counts of products, which are '+' and '-'.")
    return match is not None and not match["plus"]


def whole_count(value: Any) -> int:
    """A number of shots, from a number or from its digits."""
    # Longer text is above the limit in any case.
    if isinstance(value, str) and value.isdecimal() and len(value) < 20:
        value = int(value)
    whole = isinstance(value, Integral) or (isinstance(value, Real) and float(value).is_integer())
    if whole and not isinstance(value, bool) and 0 <= value <= _MOST_SHOTS:
        return int(value)
    message = f"a count is a whole number of shots, not '{shorten(value)}'."
    if not whole and isinstance(value, Real) and 0 < float(value) < 1:
        message += " Probabilities do not tell how significant a result is."
    raise InputError(message)


def _product(key: object) -> re.Match[str] | None:
    """Match `_PRODUCT`, whatever the case, spaces, brackets, joining hyphens or kind of minus."""
    text = re.sub(r"[\s_()]|(?<=[a-z])-(?=[a-z])", "", str(key).lower())
    return _PRODUCT.fullmatch(re.sub(f"[{MINUS_SIGNS}]", "-", text))


def _from_counts(counts: Mapping[Any, Any], size: int, unused: Collection[int]) -> Products:
    if any(map(is_product, counts)):
        signed = [(is_minus(key), whole_count(count)) for key, count in counts.items()]
        minus = sum(count for is_negative, count in signed if is_negative)
        return Products(sum(count for _, count in signed) - minus, minus, from_bits=False)
    # A shot may be a single bit, the parity of the outcomes.
    is_parity = all(key in ("0", "1") for key in counts) and not getattr(counts, "width", None)
    shots = patterns(counts, 1 if is_parity else size)
    width = len(next(iter(shots)))
    used = [k for k in range(width) if width == 1 or k not in unused]
    minus = sum(count for bits, count in shots.items() if sum(bits[k] == "1" for k in used) % 2)
    ones = [sum(count for bits, count in shots.items() if bits[k] == "1") for k in range(width)]
    return Products(shots.total() - minus, minus, True, ones)


def _bits(key: object, size: int) -> str:
    """An outcome of `size` bits, which was written in binary or hexadecimal."""
    if not isinstance(key, str):
        raise InputError(
            f"an outcome is a string of bits, or '+' or '-' for a product; not {shorten(key)}."
        )
    bits = re.sub(r"[\s_]", "", key)
    if re.fullmatch("0x[0-9a-fA-F]+", bits):
        bits = f"{int(bits, 16):0{size}b}"
    if not re.fullmatch("[01]+", bits):
        raise InputError(f"'{shorten(key)}' is not an outcome, which is a string of 0 and 1.")
    check_width(len(bits), size, f"the outcome '{shorten(key)}' has")
    return bits


def _from_samples(samples: Any, size: int, unused: Collection[int]) -> Products:
    table = _table(samples, size, or_parity=True)
    used = table if table.shape[1] == 1 else np.delete(table, list(unused), axis=1)
    minus = int(np.count_nonzero(np.count_nonzero(used, axis=1) % 2))
    return Products(len(table) - minus, minus, True, np.count_nonzero(table, axis=0).tolist())


def _table(samples: Any, size: int, *, or_parity: bool = False) -> NDArray[Any]:
    """The samples, with a row of `size` bits for each shot; or of a single one, `or_parity`."""
    try:
        table = np.asarray(samples)
    except ValueError:
        table = np.empty(0)  # The rows differ in length.
    if table.ndim != 2 or table.dtype.kind not in "biuf":  # Booleans, integers or floats.
        raise InputError(
            "outcomes are counts by bit string, or samples with a row for each shot; not"
            f" {shorten(samples)}."
        )
    if not (or_parity and table.shape[1] == 1):
        check_width(table.shape[1], size, "each sample has")
    if table.dtype.kind != "b" and not np.isin(table, (0, 1)).all():
        raise InputError("samples are bits, one for each observable: 0 for +1, and 1 for -1.")
    return table


def check_width(bits: int, size: int, subject: str) -> None:
    if bits != size:
        raise InputError(
            f"{subject} {counted(bits, 'bit')}, and its circuit gives {size}: one for each"
            " observable, or for each qubit where those are read, and no other measurement."
        )
