"""A SIMD vector for compiled code: sixteen floats, its *lanes*, that act as one value.

Numba vectorises long loops only, and a Walsh-Hadamard transform is made of short ones. LLVM maps
this vector type to whatever registers the host has.

Each intrinsic is called at compile time with the types of its arguments. It returns its signature
and a function that generates its LLVM instructions.
"""

import operator
from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import extending, types

LANES = 16

_LLVM_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_intrinsic = cast(Callable[[Callable[..., Any]], Callable[..., Any]], extending.intrinsic)


class _VectorType(types.Type):  # type: ignore[misc]
    """The vector as numba's type inference knows it."""


class _VectorModel(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _LLVM_VECTOR)


_VECTOR = _VectorType("hypergrams.Vector")
extending.register_model(_VectorType)(_VectorModel)


def _address(context: Any, builder: Any, array_type: Any, array: Any, row: Any) -> Any:
    """A pointer to a row of a contiguous float32 array with `LANES` columns. It is not checked."""
    data = context.make_array(array_type)(context, builder, array).data
    return builder.gep(builder.bitcast(data, _LLVM_VECTOR.as_pointer()), [row])


@_intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """`array[row]`, as a vector."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, array, *arguments), align=4)

    return _VECTOR(array, types.intp), generate


@_intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    """Write a vector to `array[row]`."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, array, *arguments[:2]), align=4)

    return types.void(array, types.intp, _VECTOR), generate


@_intrinsic
def broadcast(_: Any, value: Any) -> Any:
    """The vector with this number in every lane."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        # Put the number in lane 0, then shuffle by indices that are all 0.
        first = builder.insert_element(_LLVM_VECTOR(None), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    return _VECTOR(types.float32), generate


@_intrinsic
def clip(_: Any, value: Any) -> Any:
    """The vector with each lane brought between -1 and 1."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        vector, low, high = arguments[0], _LLVM_VECTOR([-1.0] * LANES), _LLVM_VECTOR([1.0] * LANES)
        vector = builder.select(builder.fcmp_ordered(">", vector, low), vector, low)
        return builder.select(builder.fcmp_ordered("<", vector, high), vector, high)

    return _VECTOR(_VECTOR), generate


def _define(symbol: Callable[[Any, Any], Any], instruction: str) -> None:
    """Make a Python operator act on two vectors lane by lane, as this LLVM instruction."""

    @_intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            # "contract" lets LLVM fuse a multiplication with an addition.
            return getattr(builder, instruction)(*arguments, flags=("contract",))

        return _VECTOR(_VECTOR, _VECTOR), generate

    # Numba wants this signature and the lambda's to be equal, annotations included.
    def choose(left, right):  # type: ignore[no-untyped-def]
        return (lambda left, right: apply(left, right)) if left == right == _VECTOR else None

    extending.overload(symbol)(choose)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
