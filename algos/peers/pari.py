"""PARI/GP."""

import os
from typing import Literal

from eliminant import Problem
from eliminant.computing.dispatch import OwnTiming

from ._program import END, ITEM, Program, Script
from ._question import Question, chosen
from ._translation import peer, rows_text, text, variables

_MEMORY = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
_SETTINGS = (f"parisizemax={_MEMORY // 2}", "nbthreads=1", "debugmem=0")
PROGRAM = Program(
    command=["gp", "-q", "-f", "-s", "128M", *(word for setting in _SETTINGS for word in ("-D", setting))],
    packages="pari-gp",
    version_command=["gp", "--version-short"],
    end=f'print("{END}")',
    failure=r"\*\*\*",
    singular="impossible inverse",
)
_CALLS = {
    "det": {"default": "matdet(M)", "gauss": "matdet(M, 1)"},
    "inverse": {"default": "M^-1", "adjugate": "[matadjoint(M), matdet(M)]"},
    "solve": {"default": "matsolve(M, B)", "cramer": "matdet"},
    "resultant": {"default": "polresultant(F, G, X)", "sylvester": "polresultant(F, G, X, 1)"},
}
# Its factors leave out the content, which is found again off the clock.
_FACTORS = f"""if(R[1] == 0, print("{ITEM} 0"), P = R[2]; print("{ITEM}", simplify(R[1] / factorback(P))); \
for(i = 1, #P~, print("{ITEM}(", P[i, 1], ")^(", P[i, 2], ")")))"""


@peer("pari", PROGRAM.version, question=True)
def pari(
    task: str, problem: Problem, *, method: Literal["default", "gauss", "adjugate", "sylvester", "cramer"] = "default"
) -> OwnTiming:
    """`gauss` is for det, `adjugate` for inverse, `cramer` for solve and `sylvester` for resultant."""
    question, call = Question(task, problem), chosen("pari", _CALLS, task, method)

    def script() -> Script:
        names, work = variables(problem), call
        if task == "resultant":
            names.insert(0, names.pop(problem.variable or 0))  # the main variable is the one that PARI met first
            setup = f"{{F = {text(problem.f)}; G = {text(problem.g)}; X = {names[0]};}}"
        else:
            data = question.cramers_matrices() if method == "cramer" else {"B": problem.rhs or []}
            setup = "".join(f"{{{name} = Mat([{rows_text(rows, '', '', ';')}]);}}\n" for name, rows in data.items())
            setup += _matrix(problem)
        # A polynomial in a later variable is a coefficient to PARI, so denominators are taken variable by variable.
        split = f"D = 1; foreach([{','.join(names)}], V, D *= denominator(E * D, V)); D = simplify(D)"
        each = f'{split}; print("{ITEM}", simplify(E * D), "{ITEM}", D)'
        show = f"E = R; {each}"
        if method == "cramer":
            work, show = f"[{','.join(f'matdet({name})' for name in data)}] / matdet(M)", f"foreach(R, E, {each})"
        elif question.has_entries:
            places = ",".join(f"[{i + 1},{j + 1}]" for i, j in question.places)
            show = 'if(R[2] == 0, print("impossible inverse"), R = R[1] / R[2]);' * (method == "adjugate")
            show += f"foreach([{places}], P, E = R[P[1], P[2]]; {each})"
        elif question.wants_factors:
            work, show = f"[E = simplify({call}), if(E, factor(E))]", _FACTORS
        return Script(
            f"[{','.join(names)}];\n{setup}",
            lambda calls: (
                f'T = getabstime(); for(k = 1, {calls}, R = {work}); printf("{ITEM} %.3f\\n", (getabstime() - T) / 1e3)'
            ),
            show,
            question.read,
        )

    return PROGRAM.solve(task, problem, script)


def _matrix(problem: Problem) -> str:
    """Entry by entry, so that a large sparse matrix is short."""
    rows = problem.sparse_rows()
    lines = ("".join(f"M[{i},{j + 1}] = {text(entry)};" for j, entry in row.items()) for i, row in enumerate(rows, 1))
    return "\n".join([f"M = matrix({len(rows)}, {len(rows)});", *lines])
