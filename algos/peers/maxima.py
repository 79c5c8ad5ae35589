"""Maxima."""

from typing import Literal

from eliminant import Problem, UnsupportedError
from eliminant.computing.dispatch import OwnTiming

from ._program import END, ITEM, Program, Script
from ._translation import peer, rows_text, text

PROGRAM = Program(
    command=["maxima", "--very-quiet"],
    packages="maxima",
    version_command=["maxima", "--version"],
    end=f'(?princ("{END}"), ?terpri(), ?finish\\-output())$',
    failure="-- an error|Lisp error|incorrect syntax",
    singular=r"(?i)singular|0 to a negative exponent|quotient.{0,2} by .?zero|division by 0",
)
_CALLS = {
    "det": {"default": "determinant(M)", "newdet": "newdet(M)"},
    "inverse": {"default": "invert(M)", "adjugate": "invert_by_adjoint(M)"},
    "solve": {"default": "transpose(apply(matrix, makelist(solved(col(B, j)), j, 1, length(B[1]))))"},
    "resultant": {name: f"block([resultant: {name}], resultant(F, G, X))" for name in ("mod", "red")}
    | {"default": "resultant(F, G, X)"},
}
_SOLVED = """U: makelist(concat(u, k), k, 1, length(M))$
solved(b) := block([S: linsolve(makelist(M[k] . U - b[k, 1], k, 1, length(M)), U)],
    if length(S) # length(U) or %rnum_list # [] then error("singular") else subst(S, U))$"""


@peer("maxima", PROGRAM.version)
def maxima(
    task: str,
    problem: Problem,
    *,
    method: Literal["default", "newdet", "adjugate", "mod", "red"] = "default",
) -> OwnTiming:
    """In its canonical rational form (`ratmx`), so that answers come out expanded."""
    if method not in _CALLS[task]:
        raise UnsupportedError(f"maxima has no method {method} for {task}")

    if method == "newdet" and len(problem.matrix) > 50:
        raise UnsupportedError("maxima's newdet takes matrices up to order 50")

    def script() -> Script:
        setup = "display2d: false$ linel: 1000000$ ratmx: true$ ratprint: false$ nolabels: true$\n"
        if problem.variable is None:
            data = {"M": problem.matrix, "B": problem.rhs or [[0]]}
            setup += "".join(f"{name}: rat(matrix({rows_text(rows, '[', ']')}))$\n" for name, rows in data.items())
            setup += _SOLVED
        else:
            setup += f"F: rat({text(problem.f)})$ G: rat({text(problem.g)})$ X: v{problem.variable}$"
        entries = "flatten(args(R))" if task in ("inverse", "solve") else "[R]"
        item = f'(?princ("{ITEM}"), ?princ(string(P)), ?terpri())'
        return Script(
            setup,
            lambda calls: (
                f"(T: elapsed_run_time(), thru {calls} do R: rat({_CALLS[task][method]}), "
                f"P: elapsed_run_time() - T, {item})$"
            ),
            f"for E in {entries} do for P in [ratnumer(E), ratdenom(E)] do {item}$",
        )

    return PROGRAM.solve(task, problem, script)
