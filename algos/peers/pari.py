"""PARI/GP."""

import os
from typing import Literal

from eliminant import Problem, UnsupportedError
from eliminant.computing.dispatch import OwnTiming

from ._program import END, ITEM, Program, Script
from ._translation import peer, rows_text, text, variables

_MEMORY = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
PROGRAM = Program(
    command=[
        "gp",
        "-q",
        "-f",
        "-s",
        "128M",
        "-D",
        f"parisizemax={_MEMORY // 2}",
        "-D",
        "nbthreads=1",
        "-D",
        "debugmem=0",
    ],
    packages="pari-gp",
    version_command=["gp", "--version-short"],
    end=f'print("{END}")',
    failure=r"\*\*\*",
    singular="impossible inverse",
)
_CALLS = {
    "det": {"default": "matdet(M)", "gauss": "matdet(M, 1)"},
    "inverse": {"default": "M^-1", "adjugate": "[matadjoint(M), matdet(M)]"},
    "solve": {"default": "matsolve(M, B)"},
    "resultant": {"default": "polresultant(F, G, X)", "sylvester": "polresultant(F, G, X, 1)"},
}


@peer("pari", PROGRAM.version)
def pari(
    task: str, problem: Problem, *, method: Literal["default", "gauss", "adjugate", "sylvester"] = "default"
) -> OwnTiming:
    """`gauss` is for det, `adjugate` for inverse and `sylvester` for resultant."""
    if method not in _CALLS[task]:
        raise UnsupportedError(f"pari has no method {method} for {task}")

    def script() -> Script:
        names = variables(problem)
        if problem.variable is None:
            data = {"M": problem.matrix, "B": problem.rhs or []}
            setup = "".join(f"{name} = Mat([{rows_text(rows, '', '', ';')}]);" for name, rows in data.items())
        else:
            names.insert(0, names.pop(problem.variable))  # the main variable is the one that PARI met first
            setup = f"F = {text(problem.f)}; G = {text(problem.g)}; X = {names[0]};"
        # A polynomial in a later variable is a coefficient to PARI, so denominators are taken variable by variable.
        split = f"D = 1; foreach([{','.join(names)}], V, D *= denominator(E * D, V)); D = simplify(D)"
        each = f'{split}; print("{ITEM}", simplify(E * D), "{ITEM}", D)'
        show = f"E = R; {each}"
        if method == "adjugate":
            show = 'if(R[2] == 0, print("impossible inverse"), R = R[1] / R[2]);'
        if task in ("inverse", "solve"):
            show = show * (method == "adjugate") + f"for(i = 1, #R[,1], for(j = 1, #R, E = R[i,j]; {each}))"
        return Script(
            f"[{','.join(names)}];\n{{{setup}}}",
            lambda calls: (
                f"T = getabstime(); for(k = 1, {calls}, R = {_CALLS[task][method]}); "
                f'printf("{ITEM} %.3f\\n", (getabstime() - T) / 1000.)'
            ),
            show,
        )

    return PROGRAM.solve(task, problem, script)
