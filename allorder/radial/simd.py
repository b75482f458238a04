"""A numba type for eight complex numbers, so that one instruction serves eight frequencies.

A pack is two LLVM vectors, the real and the imaginary parts. LLVM maps them onto whatever vector registers
the processor has. In a kernel, packs take +, − and * among themselves, and * from a float on the left.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from allorder.numerics.arrays import Complex, Real

__all__: list[str] = []

LANES = 8
Pack = Any  # Packs and pointers to them exist only inside kernels.
Packs = Any

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_PAIR = ir.LiteralStructType([_VECTOR, _VECTOR])


class _PackType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Pack")


@register_model(_PackType)
class _PackModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _PAIR)


_PACK = _PackType()
_POINTER = types.CPointer(_PACK)


def empty_packs(*shape: int) -> Real:
    """Uninitialised memory for an array of packs, aligned as vector loads need it."""
    size = math.prod(shape) * 2 * LANES
    memory = np.empty(size + LANES)
    start = -(memory.ctypes.data // 8) % LANES
    return memory[start : start + size].reshape(*shape, 2, LANES)


def to_packs(values: Complex) -> Real:
    """Turn an array [frequency, ...] into packs [block, ...]. The last frequency fills the spare lanes."""
    blocks = -(-len(values) // LANES)
    padded = values[np.minimum(np.arange(blocks * LANES), len(values) - 1)]
    lanes_last = np.moveaxis(padded.reshape(blocks, LANES, *values.shape[1:]), 1, -1)
    packed = empty_packs(*lanes_last.shape[:-1])
    packed[..., 0, :], packed[..., 1, :] = lanes_last.real, lanes_last.imag
    return packed


def from_packs(packed: Real, count: int) -> Complex:
    """The inverse of `to_packs`, for `count` frequencies."""
    values = np.moveaxis(packed[..., 0, :] + 1j * packed[..., 1, :], -1, 1)
    return values.reshape(-1, *values.shape[2:])[:count]


def _split(builder: Any, pack: Any) -> tuple[Any, Any]:
    return builder.extract_value(pack, 0), builder.extract_value(pack, 1)


def _join(builder: Any, real: Any, imaginary: Any) -> Any:
    return builder.insert_value(builder.insert_value(ir.Constant(_PAIR, None), real, 0), imaginary, 1)


def _spread(builder: Any, number: Any) -> Any:
    first = builder.insert_element(ir.Constant(_VECTOR, None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), LANES), None))


def _fused(builder: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c, in one instruction where the processor has it."""
    kind = ir.FunctionType(_VECTOR, [_VECTOR] * 3)
    return builder.call(
        cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f64"), [a, b, c]
    )


def _add(builder: Any, a: Any, b: Any) -> Any:
    return _join(builder, *map(builder.fadd, _split(builder, a), _split(builder, b)))


def _subtract(builder: Any, a: Any, b: Any) -> Any:
    return _join(builder, *map(builder.fsub, _split(builder, a), _split(builder, b)))


def _multiply(builder: Any, a: Any, b: Any) -> Any:
    (ar, ai), (br, bi) = _split(builder, a), _split(builder, b)
    real = _fused(builder, builder.fneg(ai), bi, builder.fmul(ar, br))
    return _join(builder, real, _fused(builder, ai, br, builder.fmul(ar, bi)))


def _scale(builder: Any, number: Any, pack: Any) -> Any:
    factor = _spread(builder, number)
    return _join(builder, *(builder.fmul(factor, part) for part in _split(builder, pack)))


def _define(operation: Any, left: Any, emit: Callable[[Any, Any, Any], Any]) -> None:
    type_callable(operation)(lambda _: lambda a, b: _PACK if (a, b) == (left, _PACK) else None)
    lower_builtin(operation, left, _PACK)(lambda _, builder, __, arguments: emit(builder, *arguments))


_define(operator.add, _PACK, _add)
_define(operator.sub, _PACK, _subtract)
_define(operator.mul, _PACK, _multiply)
_define(operator.mul, types.float64, _scale)


@intrinsic
def multiply_add(_: Any, a: Any, b: Any, total: Any) -> Any:
    """total + a·b, for a pack or a float a."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        (br, bi), (real, imaginary) = _split(builder, arguments[1]), _split(builder, arguments[2])
        if a == _PACK:
            ar, ai = _split(builder, arguments[0])
            real, imaginary = _fused(builder, builder.fneg(ai), bi, real), _fused(builder, ai, br, imaginary)
        else:
            ar = _spread(builder, arguments[0])
        return _join(builder, _fused(builder, ar, br, real), _fused(builder, ar, bi, imaginary))

    return _PACK(_PACK if a == _PACK else types.float64, _PACK, _PACK), emit


@intrinsic
def constant(_: Any, number: Any) -> Any:
    """A real number in every lane."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return _join(builder, _spread(builder, arguments[0]), ir.Constant(_VECTOR, None))

    return _PACK(types.float64), emit


@intrinsic
def reciprocal(_: Any, pack: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        real, imaginary = _split(builder, arguments[0])
        norm = _fused(builder, real, real, builder.fmul(imaginary, imaginary))
        inverse = builder.fdiv(ir.Constant(_VECTOR, [1.0] * LANES), norm)
        return _join(builder, builder.fmul(real, inverse), builder.fneg(builder.fmul(imaginary, inverse)))

    return _PACK(_PACK), emit


@intrinsic
def packs(_: Any, array: Any) -> Any:
    """A flat pointer into memory from `empty_packs`. The caller keeps the array alive."""

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        return builder.bitcast(data, _PAIR.as_pointer())

    return _POINTER(array), emit


@intrinsic
def advance(_: Any, pointer: Any, count: Any) -> Any:
    """The pointer `count` packs further on."""
    return _POINTER(_POINTER, types.intp), lambda _, builder, __, arguments: builder.gep(
        arguments[0], arguments[1:]
    )


@intrinsic(prefer_literal=True)
def scratch(_: Any, count: Any) -> Any:
    """A constant number of packs on the stack, which LLVM keeps in registers where it can."""
    if not isinstance(count, types.IntegerLiteral):
        return None

    def emit(_: Any, builder: Any, __: Any, ___: Any) -> Any:
        with builder.goto_entry_block():
            memory = builder.alloca(ir.ArrayType(_PAIR, count.literal_value))
        return builder.bitcast(memory, _PAIR.as_pointer())

    return _POINTER(count), emit
