"""Singular."""

from typing import Literal

from eliminant import Problem, UnsupportedError
from eliminant.computing.dispatch import OwnTiming

from ._program import END, ITEM, Program, Script
from ._translation import peer, rows_text, text, variables

PROGRAM = Program(
    command=["Singular", "-q", "-t", "--no-rc", "--no-warn", "--no-shell", "--ticks-per-sec=1000", "--cpus=1"],
    packages="singular-ui singular-modules singular-data",
    version_command=["Singular", "--dump-versiontuple"],
    end=f'print("{END}");',
    failure=r"(?m)^\s+\? ",
    singular="(?!)",
)


@peer("singular", PROGRAM.version, tasks=["det", "inverse", "resultant"])
def singular(
    task: str, problem: Problem, *, method: Literal["default", "Bareiss", "SBareiss", "Mu", "Factory"] = "default"
) -> OwnTiming:
    """The methods are those of its `det`. Its inverse is `adjoint` over `det`; it has no solver for polynomials."""
    if task != "det" and method != "default":
        raise UnsupportedError(f"singular has no method {method} for {task}")
    if task != "det" and problem.has_fractions:
        raise UnsupportedError(f"singular's {task} needs polynomial entries")

    def script() -> Script:
        names, size = ",".join(variables(problem)) or "unused", len(problem.matrix)
        # Fractions need the variables as parameters of the coefficient field.
        ring = f"ring r = (0,{names}),unused,dp;" if problem.has_fractions else f"ring r = 0,({names}),dp;"
        setup = f"{ring} short = 0; int T; int i; int j; poly R;"
        if task == "resultant":
            setup += f"poly F = {text(problem.f)}; poly G = {text(problem.g)};"
            call = f"R = resultant(F, G, v{problem.variable});"
        else:
            entries = rows_text(problem.matrix, "", "")
            setup += f"matrix M[{size}][{size}] = {_as_numbers(entries) if problem.has_fractions else entries};"
            call = "R = det(M);" if method == "default" else f'R = det(M, "{method}");'
        show = f'print("{ITEM}"); string(R); print("{ITEM} 1");'
        if problem.has_fractions:
            show = f'print("{ITEM}"); string(numerator(number(R))); print("{ITEM}"); string(denominator(number(R)));'
        if task == "inverse":
            setup, call = f'LIB "linalg.lib"; {setup} matrix A;', f"A = adjoint(M); {call}"
            each = f'print("{ITEM}"); string(A[i,j]); print("{ITEM}"); string(R);'
            show = f"for (i = 1; i <= {size}; i++) {{ for (j = 1; j <= {size}; j++) {{ {each} }} }}"
        return Script(
            setup,
            lambda calls: (
                f'T = timer; for (i = 0; i < {calls}; i++) {{ {call} }} print("{ITEM} " + string(timer - T) + "e-3");'
            ),
            show,
        )

    return PROGRAM.solve(task, problem, script)


def _as_numbers(entries: str) -> str:
    """Between two bracketed integers, Singular's / would be the integer quotient."""
    return entries.replace(")/(", ")/number(")
