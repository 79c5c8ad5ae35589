"""GiNaC, through its shell ginsh, which offers no choice of method."""

from typing import Literal

from eliminant import Problem, UnsupportedError
from eliminant.computing.dispatch import OwnTiming

from ._program import END, ITEM, Program, Script
from ._question import Question, chosen
from ._translation import peer, rows_text, text

PROGRAM = Program(
    command=["ginsh"],
    packages="ginac-tools",
    version_command=["ginsh"],
    end=f"{END};" + " " * 20_000,  # it reads a pipe in whole blocks
    failure=r"error|\w\(\):",
    singular="singular matrix|division by zero",
)
_CALLS = {
    "det": {"default": "determinant(M)"},
    "inverse": {"default": "inverse(M)"},
    "solve": {"default": "normal(evalm(inverse(M) * B))", "cramer": "determinant"},
    "resultant": {"default": "resultant(F, G, X)"},
}


@peer("ginac", PROGRAM.version, question=True)
def ginac(task: str, problem: Problem, *, method: Literal["default", "cramer"] = "default") -> OwnTiming:
    """Its `solve` is the inverse times the right-hand side, or with `cramer` quotients of determinants."""
    question = Question(task, problem, can_factor=not problem.has_fractions)
    call = chosen("ginac", _CALLS, task, method)
    if task == "resultant" and problem.has_fractions:
        raise UnsupportedError("ginac's resultant needs polynomials")

    def script() -> Script:
        work, entries = f"factor({call})" if question.wants_factors else call, ["R"]
        if task == "resultant":
            setup = f"F = {text(problem.f)}:\nG = {text(problem.g)}:\nX = v{problem.variable}:"
        else:
            others = question.cramers_matrices() if method == "cramer" else {"B": problem.rhs or [[0]]}
            data = {"M": question.matrix, **others}
            setup = "\n".join(f"{name} = [{rows_text(rows, '[', ']')}]:" for name, rows in data.items())
        if method == "cramer":
            work = f"{{D = determinant(M), {','.join(f'normal(determinant({name}) / D)' for name in others)}}}"
            entries = [f"op(R, {index + 1})" for index in range(len(others))]
        elif question.has_entries:
            width = len(problem.rhs[0]) if problem.rhs else question.size
            entries = [f"op(R, {i * width + j})" for i, j in question.places]
        if problem.has_fractions or question.has_entries:
            show = [f"Q = numer_denom({entry}):\n{ITEM};\nop(Q, 0);\n{ITEM};\nop(Q, 1);" for entry in entries]
        else:  # numer_denom would normalise a polynomial, which takes far longer than the determinant
            show = [f"{ITEM};\nR;\n{ITEM};\n1;"]
        return Script(
            setup,
            lambda calls: f"{ITEM};\ntime({{{','.join([f'R = {work}'] + [work] * (calls - 1))}}});",
            "\n".join(show),
            question.read,
        )

    return PROGRAM.solve(task, problem, script)
