"""Algorithms that misbehave in each way that the runner has to survive."""

import ctypes
import os
import signal
import subprocess
import time
from pathlib import Path

import flint

from eliminant import SingularMatrixError, algorithm, generator
from eliminant.algos import minor


@algorithm("det", "hang")
def hang(matrix, ring):
    ctypes.PyDLL(None).sleep(600)  # in C and holding the interpreter's lock, as FLINT does


@algorithm("det", "abort")
def abort(matrix, ring):
    os.abort()


@algorithm("det", "killed")
def killed(matrix, ring):
    os.kill(os.getpid(), signal.SIGKILL)


@algorithm("det", "kill-server")
def kill_server(matrix, ring):
    os.kill(os.getppid(), signal.SIGKILL)
    time.sleep(600)


@algorithm("det", "raise")
def raises(matrix, ring):
    raise KeyError("oops")


@algorithm("det", "off-by-one")
def off_by_one(matrix, ring):
    return minor.det(matrix, ring) + ring.one


@algorithm("solve", "cries-singular")
def cries_singular(matrix, rhs, ring):
    raise SingularMatrixError


@algorithm("det", "hog", counted=False)
def hog(matrix, ring, *, megabytes: int):
    ballast = b"x" * (megabytes * 10**6)
    return minor.det(matrix, ring) if ballast else None


@algorithm("det", "flint-hog")
def flint_hog(matrix, ring):
    return flint.fmpz_mat(200_000, 200_000)


@algorithm("det", "chatty")
def chatty(matrix, ring):
    print("noise\n" * 50_000, flush=True)
    return minor.det(matrix, ring)


@algorithm("det", "spawn")
def spawn(matrix, ring, *, pid_file: str):
    Path(pid_file).write_text(str(subprocess.Popen(["sleep", "600"]).pid))
    time.sleep(600)


@algorithm("det", "gated", counted=False)
def gated(matrix, ring, *, gate: str, size: int):
    """At one size, leaves its process number beside the gate and waits for that file to exist."""
    if len(matrix) == size and not Path(gate).exists():
        Path(f"{gate}.{os.getpid()}").touch()
        while not Path(gate).exists():
            time.sleep(0.02)
    return minor.det(matrix, ring)


@generator("singular")
def singular(rng, *, n: int):
    return [["x"] * n] * n


@algorithm("det", "logged")
def logged(matrix, ring, *, mark: str, log: str):
    """Notes its process. With the mark "bad" it is right in its first process only."""
    with open(log, "a+") as file:
        print(mark, os.getpid(), file=file, flush=True)
        file.seek(0)
        processes = {line for line in file if line.startswith("bad")}
    return minor.det(matrix, ring) + (mark == "bad" and len(processes) > 1) * ring.one
