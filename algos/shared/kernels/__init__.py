"""The compiled loops behind `modular` and `packed-minor`, in the terms of the methods. See docs/kernels.md."""

from eliminant import native


def available() -> bool:
    return native.core() is not None


def load() -> None:
    """Load the core, or raise `UnsupportedError` with the reason."""
    native.required()


def preload() -> None:
    """Load it if that is possible; a method that needs it says why it is not."""
    native.core()
