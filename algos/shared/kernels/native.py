"""What the kernels need beyond plain numba: a safe cache, raw memory, and FLINT's C functions."""

import ctypes
import mmap
from collections.abc import Callable
from typing import Any

from llvmlite import binding as llvm
from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic as numba_intrinsic

from . import binding, version

Decorator = Callable[[Callable[..., Any]], Any]

_HUGE_PAGES, _PAGE = getattr(mmap, "MADV_HUGEPAGE", mmap.MADV_NORMAL), mmap.PAGESIZE

intrinsic: Decorator = numba_intrinsic
inner: Decorator = njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, error_model="numpy")
"""For a function that only kernels call."""
inlined: Decorator = njit(
    no_cpython_wrapper=True, no_cfunc_wrapper=True, error_model="numpy", forceinline=True, _nrt=False
)


def kernel(signature: str) -> Decorator:
    """Compile a function now, or read it from disk."""

    def compiled(function: Callable[..., Any]) -> Any:
        function.__qualname__ += f"_{version()}"  # the name of its file in the cache
        return njit(signature, cache=True, nogil=True, no_cfunc_wrapper=True, error_model="numpy")(function)

    return compiled


def _external(library: ctypes.CDLL, name: str, arguments: int, result: Any = types.void) -> Any:
    """A C function whose arguments are all words. Cached code finds it again by its name."""
    llvm.add_symbol(f"eliminant_{name}", ctypes.cast(getattr(library, name), ctypes.c_void_p).value)
    return types.ExternalFunction(f"eliminant_{name}", result(*[types.int64] * arguments))


def flint_function(name: str, arguments: int, result: Any = types.void) -> Any:
    assert name in binding.FUNCTIONS
    return _external(binding.library(), name, arguments, result)


_madvise = _external(ctypes.CDLL(None), "madvise", 3, types.int32)


@inner
def prefer_huge_pages(address: int, size: int) -> None:
    """Faulting in small pages costs more than filling them. numpy asks the same for its large arrays."""
    if size >= 1 << 22:
        _madvise(address - address % _PAGE, size, _HUGE_PAGES)


@intrinsic
def words(typing: Any, address: Any) -> Any:
    """The memory at an address, indexed as 64-bit integers without any check."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], ir.IntType(64).as_pointer())

    return types.CPointer(types.int64)(types.int64), build


@intrinsic
def address_of(typing: Any, array: Any) -> Any:
    """numba frees an array after its last use, and does not count a use of this number as one."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ptrtoint(context.make_array(array)(context, builder, arguments[0]).data, ir.IntType(64))

    return types.int64(array), build


@intrinsic
def lowest_bit(typing: Any, value: Any) -> Any:
    """The position of the lowest set bit."""
    return types.int64(types.int64), lambda context, builder, _, args: builder.cttz(args[0], ir.IntType(1)(0))


@intrinsic
def bit_count(typing: Any, value: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, _, args: builder.ctpop(args[0])
