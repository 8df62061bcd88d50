"""Arithmetic on four numbers at once, so that one pass of the filter serves four priors.

A filter's loops are too short for the compiler to gain much from the processor's vectors. But the
search and the sampler run the same loops for many priors, and those can share every instruction.
``side_by_side`` turns the last axis of an array into such a vector, on which ``+``, ``-``, ``*``
and ``/`` then work in compiled code, with another vector or with a plain number.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numba.np.arrayobj import populate_array

LANES = 4
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _Lanes(types.Type):
    """numba's name for the vector."""


_lanes = _Lanes("lanes")
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _side_by_side(_: Any, floats: Any) -> Any:
    """A view of a contiguous array of floats, whose last axis must have the length ``LANES``."""
    if floats != types.Array(types.float64, floats.ndim, "C"):
        return None
    # A vector may start wherever a float does.
    vectors = types.Array(_lanes, floats.ndim - 1, "C", aligned=False)

    def view(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        old = context.make_array(floats)(context, builder, arguments[0])
        new = context.make_array(vectors)(context, builder)
        shape, strides = (cgutils.unpack_tuple(builder, x) for x in (old.shape, old.strides))
        data = builder.bitcast(old.data, _VECTOR.as_pointer())
        populate_array(new, data, shape[:-1], strides[:-1], strides[-2], old.meminfo)
        context.nrt.incref(builder, floats, arguments[0])
        return new._getvalue()

    return vectors(floats), view


side_by_side: Any = intrinsic(_side_by_side)


def _define(instruction: str, *operators: Callable) -> None:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        operands = list(arguments)
        for place, kind in enumerate(signature.args):
            if kind != _lanes:
                number = context.cast(builder, arguments[place], kind, types.float64)
                operands[place] = _VECTOR(ir.Undefined)
                for lane in map(cgutils.int32_t, range(LANES)):
                    operands[place] = builder.insert_element(operands[place], number, lane)
        return getattr(builder, instruction)(*operands, flags=["contract"])

    for each in operators:
        type_callable(each)(lambda _: lambda x, y: _lanes if _lanes in (x, y) else None)
        for kinds in ((_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes)):
            lower_builtin(each, *kinds)(emit)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul)
_define("fdiv", operator.truediv)
