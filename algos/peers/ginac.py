"""GiNaC, through its shell ginsh, which offers no choice of method."""

from eliminant import Problem, UnsupportedError
from eliminant.computing.dispatch import OwnTiming

from ._program import END, ITEM, Program, Script
from ._translation import peer, rows_text, text

PROGRAM = Program(
    command=["ginsh"],
    packages="ginac-tools",
    version_command=["ginsh"],
    end=f"{END};" + " " * 20_000,  # it reads a pipe in whole blocks
    failure=r"error|\w\(\):",
    singular="singular matrix",
)


@peer("ginac", PROGRAM.version)
def ginac(task: str, problem: Problem) -> OwnTiming:
    """Its `solve` is the inverse times the right-hand side, normalised, as ginsh has no solver for matrices."""

    def script() -> Script:
        if problem.variable is None:
            setup = f"M = [{rows_text(problem.matrix, '[', ']')}]:\n"
            setup += f"B = [{rows_text(problem.rhs, '[', ']')}]:" if problem.rhs else ""
        else:
            if problem.has_fractions:
                raise UnsupportedError("ginac's resultant needs polynomials")
            setup = f"F = {text(problem.f)}:\nG = {text(problem.g)}:"
        call = {
            "det": "determinant(M)",
            "inverse": "inverse(M)",
            "solve": "normal(evalm(inverse(M) * B))",
            "resultant": f"resultant(F, G, v{problem.variable})",
        }[task]
        count = len(problem.matrix) * len((problem.rhs or problem.matrix or [[]])[0])
        entries = [f"op(R, {index})" for index in range(count)] if task in ("inverse", "solve") else ["R"]
        if problem.has_fractions or task in ("inverse", "solve"):
            show = [f"Q = numer_denom({entry}):\n{ITEM};\nop(Q, 0);\n{ITEM};\nop(Q, 1);" for entry in entries]
        else:  # numer_denom would normalise a polynomial, which takes far longer than the determinant
            show = [f"{ITEM};\nR;\n{ITEM};\n1;"]
        return Script(
            setup,
            lambda calls: f"{ITEM};\ntime({{{','.join([f'R = {call}'] + [call] * (calls - 1))}}});",
            "\n".join(show),
        )

    return PROGRAM.solve(task, problem, script)
