"""Maxima."""

from typing import Literal

from eliminant import Problem, UnsupportedError
from eliminant.computing.dispatch import OwnTiming

from ._program import END, ITEM, Program, Script
from ._question import Question, chosen
from ._translation import peer, rows_text, text

PROGRAM = Program(
    command=["maxima", "--very-quiet"],
    packages="maxima",
    version_command=["maxima", "--version"],
    end=f'(?princ("{END}"), ?terpri(), ?finish\\-output())$',
    failure="-- an error|Lisp error|incorrect syntax",
    singular=r"(?i)singular|0 to a negative exponent|quotient.{0,2} by .?zero|division by 0",
    tick=0.01,
)
_CALLS = {
    "det": {"default": "determinant(M)", "newdet": "newdet(M)"},
    "inverse": {"default": "invert(M)", "adjugate": "invert_by_adjoint(M)"},
    "solve": {"default": "map(solved, E)"},
    "resultant": {name: f"block([resultant: {name}], resultant(F, G, X))" for name in ("mod", "red")}
    | {"default": "resultant(F, G, X)"},
}
_SOLVED = """solved(equations) := block([S: linsolve(equations, U)],
    if length(S) # length(U) or %rnum_list # [] then error("singular") else subst(S, U))$"""
_LARGEST_NEWDET = 50


@peer("maxima", PROGRAM.version, question=True)
def maxima(
    task: str,
    problem: Problem,
    *,
    method: Literal["default", "newdet", "adjugate", "mod", "red"] = "default",
) -> OwnTiming:
    """In its canonical rational form (`ratmx`), so that answers come out expanded."""
    question, call = Question(task, problem), chosen("maxima", _CALLS, task, method)
    if method == "newdet" and question.size > _LARGEST_NEWDET:
        raise UnsupportedError(f"maxima's newdet takes matrices up to order {_LARGEST_NEWDET}")

    def script() -> Script:
        setup = "display2d: false$ linel: 1000000$ ratmx: true$ ratprint: false$ nolabels: true$\n"
        entries = "flatten(args(R))" if task == "inverse" else "[R]"
        if task == "resultant":
            setup += f"F: rat({text(problem.f)})$ G: rat({text(problem.g)})$ X: v{problem.variable}$"
        elif task == "solve":
            systems = ",".join(f"[{','.join(each)}]" for each in question.equations())
            setup += f"U: [{question.unknowns}]$ E: [{systems}]$ {_SOLVED}"
            entries = f"[{','.join(f'R[{side + 1}][{unknown + 1}]' for unknown, side in question.places)}]"
        else:
            setup += f"M: rat(matrix({rows_text(question.matrix, '[', ']')}))$"
        item = f'(?princ("{ITEM}"), ?princ(string(P)), ?terpri())'
        work = call if task == "solve" else f"rat({call})"
        show = f"for Q in {entries} do for P in [ratnumer(Q), ratdenom(Q)] do {item}$"
        if question.wants_factors:
            work, show = f"factor({work})", f"(P: R, {item})$"
        return Script(
            setup,
            lambda calls: f"(T: elapsed_run_time(), thru {calls} do R: {work}, P: elapsed_run_time() - T, {item})$",
            show,
            question.read,
        )

    return PROGRAM.solve(task, problem, script)
