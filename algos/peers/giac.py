"""Giac, the engine of Xcas."""

from typing import Literal

from eliminant import Problem
from eliminant.computing.dispatch import OwnTiming

from ._program import END, ITEM, Program, Script
from ._question import Question, chosen
from ._translation import peer, rows_text, text

PROGRAM = Program(
    command=["giac"],
    packages="xcas",
    version_command=["giac", "--version"],
    end=f'print("{END}"):;',
    failure=r"(?i)error|undef",
    singular="Not invertible|ELIMINANT_SINGULAR",
    tick=0.01,
    include='read("{}"):;',
    chatter=r'(?m)^(\d+>> .*|//.*|"Done".*|Evaluation time.*)$',
)
_DETERMINANTS = {"default": "det({})"} | {
    name: f"det({{}}, {option})"
    for name, option in {"interpolation": "lagrange", "bareiss": "bareiss", "minor": "minor_det"}.items()
}
_CALLS = {
    "det": {name: call.format("M") for name, call in _DETERMINANTS.items()},
    "inverse": {"default": "flatten(inv(M))"},
    "solve": {"default": "linsolve", "cramer": "det"},
    "resultant": {"default": "resultant(F, G, X)"},
}
_SHOW = f"""Show(L) := {{ local k, Q; for k from 0 to size(L) - 1 do
    Q := fxnd(L[k]); print("{ITEM}" + string(Q[0])); print("{ITEM}" + string(Q[1])); od; }}:;
ShowWhole(L) := {{ print("{ITEM}" + string(L[0])); print("{ITEM} 1"); }}:;
ShowFactors(L) := {{ local k; for k from 0 to size(L) - 1 step 2 do
    print("{ITEM}(" + string(L[k]) + ")^(" + string(L[k + 1]) + ")"); od; }}:;
Regular(S) := {{ if (size(S) == 0 or size(lname(S) intersect U) > 0) {{ print("ELIMINANT_SINGULAR"); return U; }}
    return S; }}:;"""


@peer("giac", PROGRAM.version, question=True)
def giac(
    task: str,
    problem: Problem,
    *,
    method: Literal["default", "interpolation", "bareiss", "minor", "cramer"] = "default",
) -> OwnTiming:
    """Its `det` chooses a method unless given one. `solve` is `linsolve`, or with `cramer` quotients of `det`."""
    question, call = Question(task, problem), chosen("giac", _CALLS, task, method)

    def script() -> Script:
        data, work = {}, f"[{call}]" if task != "inverse" else call
        before = ""
        if task == "resultant":
            data = {"F": text(problem.f), "G": text(problem.g), "X": f"v{problem.variable}"}
        elif call == "linsolve":
            data = {f"E{side}": f"[{','.join(each)}]" for side, each in enumerate(question.equations())}
            before = "".join(f"S{name} := Regular(linsolve({name}, U)); " for name in data)
            work = f"[{','.join(f'SE{side}[{unknown}]' for unknown, side in question.places)}]"
            data["U"] = f"[{question.unknowns}]"
        else:
            replaced = question.cramers_matrices() if task == "solve" else {}
            data = {name: f"[{rows_text(rows, '[', ']')}]" for name, rows in {"M": question.matrix, **replaced}.items()}
            if replaced:
                before = 'Below := det(M); if (Below == 0) { print("ELIMINANT_SINGULAR"); Below := 1; } '
                work = f"[{','.join(f'ratnormal(det({name}) / Below)' for name in replaced)}]"
        # fxnd would normalise a polynomial again, which takes far longer than the determinant.
        show = "Show" if question.has_entries or problem.has_fractions else "ShowWhole"
        if question.wants_factors:
            work, show = f"factors({call})", "ShowFactors"
        # Inside a function a name is only looked up; at the prompt its whole value would be evaluated again.
        functions = f"Work(n) := {{ local k; for k from 1 to n do {before}R := {work}; od; 0; }}:;"
        setup = "threads := 1:;\n" + "".join(f"{name} := {value}:;\n" for name, value in data.items())
        return Script(
            f"{setup}{_SHOW}\n{functions}\nAnswer() := {{ {show}(R); 0; }}:;",
            lambda calls: f'print("{ITEM}" + string(time(Work({calls}))[0])):;',
            "Answer():;",
            question.read,
        )

    return PROGRAM.solve(task, problem, script)
