"""Resident memory as the kernel counts it. `ru_maxrss` is inherited from the parent and `tracemalloc` cannot see
FLINT, so neither will do."""

import ctypes
from contextlib import suppress
from pathlib import Path

LIBC = ctypes.CDLL(None)


def _status(pid: int | str) -> dict[str, int]:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return {line.split(":")[0]: int(line.split()[1]) * 1024 for line in lines if line.endswith(" kB")}


class PeakMeter:
    """The bytes by which a process's resident peak grows from now on; None where there is no Linux /proc."""

    def __init__(self, pid: int | str = "self") -> None:
        self.pid = pid
        self.before: dict[str, int] | None = None
        with suppress(OSError):
            if pid == "self" and hasattr(LIBC, "malloc_trim"):
                LIBC.malloc_trim(0)  # or the computation would reuse freed pages unseen
            Path(f"/proc/{pid}/clear_refs").write_text("5")
            self.before = _status(pid)

    def added(self) -> int | None:
        if self.before is None:
            return None
        after = _status(self.pid)
        # A forked process faults in the library code that it runs; that is not the computation's memory.
        code = after["RssFile"] - self.before["RssFile"]
        return max(0, after["VmHWM"] - self.before["VmRSS"] - code)


def resident(pid: int, with_children: bool) -> int:
    """The resident bytes of a process, and perhaps of its descendants; 0 for those that have gone."""
    import psutil

    size = 0
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for each in [process, *(process.children(recursive=True) if with_children else ())]:
            size += each.memory_info().rss
    return size
