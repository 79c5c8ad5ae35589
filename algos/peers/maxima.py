"""Maxima."""

from array import array
from collections.abc import Sequence
from typing import Any, Literal

from flint import fmpz

from eliminant import Problem, UnsupportedError
from eliminant.computing.dispatch import OwnTiming
from eliminant.native.conversions import from_terms
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing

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
    # Its manual names the method mod too, but Maxima itself says that there is no such algorithm.
    "resultant": {"default": "resultant(F, G, X)", "red": "block([resultant: red], resultant(F, G, X))"},
}
_SOLVED = """solved(equations) := block([S: linsolve(equations, U)],
    if length(S) # length(U) or %rnum_list # [] then error("singular") else subst(S, U))$"""
# Lisp prints the list that holds a polynomial several times faster than Maxima writes it as a formula.
_SHOW_LIST = f"""block([?\\*print\\-pretty\\*: false, ?\\*print\\-level\\*: false, ?\\*print\\-length\\*: false],
    ?princ("{ITEM}"), ?princ(?caddar(P)), ?terpri(),
    ?princ(?cadddr(?car(P))), ?terpri(), ?princ(?cadr(P)), ?terpri())"""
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

    def read(items: Sequence[str]) -> Any:
        values = [_from_list(item, problem.ring.polynomials) for item in items]
        return question.answer(list(zip(values[::2], values[1::2])))

    def script() -> Script:
        setup = "display2d: false$ linel: 1000000$ ratmx: true$ ratprint: false$ nolabels: true$\n"
        entries = "(if matrixp(R) then flatten(args(R)) else [R])"  # the inverse of order 1 may be a scalar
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
        show = f"for Q in {entries} do for P in [ratnumer(Q), ratdenom(Q)] do {_SHOW_LIST}$"
        if question.wants_factors:
            work, show = f"factor({work})", f"(P: R, {item})$"
        return Script(
            setup,
            lambda calls: f"(T: elapsed_run_time(), thru {calls} do R: {work}, P: elapsed_run_time() - T, {item})$",
            show,
            question.read if question.wants_factors else read,
        )

    return PROGRAM.solve(task, problem, script)


def _from_list(printed: str, ring: ExactRing) -> Polynomial:
    """From three lines: the variables, the tags that stand for them in turn, and an integer polynomial.

    That is a number, or a list of a tag and then each exponent with its coefficient, which is again a polynomial.

    >>> _from_list("($V1 $V0)\\n(A B C)\\n(B 2 (A 1 -3) 0 5)", ExactRing("xy"))
    -3*v0^2*v1 + 5
    """
    names, tags, tree = printed.split("\n", 2)
    variables = dict(zip(tags.strip("()").split(), names.strip("()").split()))
    tokens = iter(tree.replace("(", "( ").replace(")", " )").split())
    opened, monomial = [], array("q", [0] * len(ring.names))
    exponents, coefficients = array("q"), []
    for token in tokens:
        if token == "(":
            opened.append(int(variables[next(tokens)].removeprefix("$V")))
        else:
            exponents += monomial
            coefficients.append(fmpz(token))
        while opened and (token := next(tokens)) == ")":
            monomial[opened.pop()] = 0
        if opened:
            monomial[opened[-1]] = int(token)
    return ring.over_rationals.convert(from_terms(exponents, coefficients, ring.over_integers.context))
