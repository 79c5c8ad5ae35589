"""What a run depends on besides its spec: code, packages, outside systems and the machine."""

import hashlib
import json
import os
import platform
import socket
import subprocess
import sys
from collections.abc import Collection
from contextlib import suppress
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

import flint
import psutil

import eliminant
from eliminant import native
from eliminant.model.registry import Registry
from eliminant.runner.client import cell_settings

_PACKAGES = ("python-flint", "numpy")


def environment(registry: Registry, algorithms: Collection[str]) -> dict[str, Any]:
    return {**_commit(), **software(), "peers": _peers(registry, algorithms), **_machine()}


def of_worker(algorithms: Collection[str]) -> dict[str, Any]:
    return {"software": software(), "peers": _peers(Registry.complete(), algorithms), "machine": _machine()}


def software() -> dict[str, Any]:
    """What must agree between the machines of one run."""
    plugins = {entry.dist.name for entry in metadata.entry_points(group="eliminant.plugins") if entry.dist}
    packages = {name: metadata.version(name) for name in (*_PACKAGES, *sorted(plugins))}
    return {
        "eliminant": eliminant.__version__,
        "code_hash": _code_hash(),
        "python": platform.python_version(),
        "packages": packages | {"FLINT": flint.__FLINT_VERSION__},
        "core": native.source_hash(),
        "cell_settings": cell_settings(),
    }


def _code_hash() -> str:
    """Equal for equal source, whether it is installed from a wheel or used from a checkout."""
    sources: dict[str, Path] = {}
    for package in ("", "algos", "generators"):
        root = Path(import_module(f"eliminant.{package}".rstrip(".")).__path__[0])
        sources |= {Path(package, path.relative_to(root)).as_posix(): path for path in root.rglob("*.py")}
    digest = hashlib.sha256()
    for name in sorted(name for name in sources if not name.startswith("experiments/")):
        digest.update(name.encode() + b"\0" + sources[name].read_bytes())
    return digest.hexdigest()[:16]


def _commit() -> dict[str, Any]:
    root = Path(eliminant.__file__).parents[2]

    def git(*arguments: str) -> str:
        return subprocess.run(
            ["git", "-C", root, *arguments], capture_output=True, text=True, check=True
        ).stdout.strip()

    with suppress(OSError, subprocess.CalledProcessError):
        if (root / ".git").exists():
            changes = git("status", "--porcelain", "--", "src", "native", "algos", "generators", "experiments")
            return {"commit": git("rev-parse", "HEAD"), "dirty": bool(changes)}
    with suppress(metadata.PackageNotFoundError, KeyError):
        origin = json.loads(metadata.distribution("eliminant").read_text("direct_url.json") or "{}")
        return {"commit": origin["vcs_info"]["commit_id"], "dirty": False}
    return {"commit": None, "dirty": None}


def _peers(registry: Registry, algorithms: Collection[str]) -> dict[str, str | None]:
    probes = {m.name: m.version for m in registry.algorithms.values() if m.version and m.name in algorithms}
    return {name: probe() for name, probe in sorted(probes.items())}


def _machine() -> dict[str, Any]:
    cpu = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        cpu = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return {
        "host": socket.gethostname(),
        "cpu": cpu,
        "instructions": native.instructions(),
        "cores": os.cpu_count(),
        "memory_gb": round(psutil.virtual_memory().total / 1e9),
        "os": platform.platform(),
    }


if __name__ == "__main__":
    print(json.dumps(environment(Registry.complete(), sys.argv[1:])))
