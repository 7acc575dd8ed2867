"""The losses at the ends of a system's pipes: those that it lacks, and those that it counts twice."""

import re
from collections.abc import Iterator

from grader.engine.keys import key_of, split_key
from grader.errors import Finding
from grader.model.cases import Case
from grader.physics.tables.fittings import end_of_pipe, words_of
from grader.solver.solution import Solution
from grader.spec.layout import Pipe, System

MATTERS = 0.05
"""From this share of all the losses in its pipe, an entrance or exit that is left out is worth a warning."""

_AT_A_TANK = {"entrance": ("sharp entrance", 0.5), "exit": ("exit", 1.0)}
_NEGLECTED = re.compile(
    r"\b(neglect|ignor|negligible|disregard|omit)[^.]*\b(minor|local|entr|exit|other loss|secondary)"
    r"|\b(minor|local|entr\w+|exit|other|secondary) loss[^.]*\b(neglect|ignor|negligible|disregard)"
    r"|\bfriction (loss\w* )?(alone|only)|\bonly\b[^.]*\bfriction",
    re.IGNORECASE,
)


def pipe_ends(solution: Solution) -> Iterator[Finding]:
    """Only what is listed counts, so a student who adds a tank's entrance or exit must not be marked down for it."""
    problem, model = solution.problem, solution.model
    told_to_neglect = bool(_NEGLECTED.search(problem.statement))
    for case in model.cases:
        system = problem.layout.system_of(case.name)
        if system and case.is_pipe and key_of(case.name, "total_head_loss") in model.sources:
            pipe = system.pipes[case.name]
            yield from _exit_at_jet(solution, system, pipe, case)
            if not told_to_neglect:
                yield from _missing_ends(solution, system, pipe, case)


def _ends(solution: Solution, pipe: Pipe) -> dict[str, str]:
    """The nodes that the flow comes in by and leaves by."""
    is_backwards = solution.values.get(key_of(pipe.place, "flow_rate"), 0.0) < 0
    first, last = (pipe.end, pipe.start) if is_backwards else (pipe.start, pipe.end)
    return {"entrance": first, "exit": last}


def _exit_at_jet(solution: Solution, system: System, pipe: Pipe, case: Case) -> Iterator[Finding]:
    jet = system.nodes[_ends(solution, pipe)["exit"]]
    for item in case.fittings.items if jet.kind == "jet" else ():
        is_exit = item.row and item.row.name == "exit"
        if is_exit and solution.values.get(item.key("minor_loss")):
            message = (
                f"'{split_key(pipe.place)[1]}' ends in the jet '{split_key(jet.place)[1]}', whose velocity head"
                f" always counts, so '{item.fitting.name}' counts the same energy twice. Remove it."
            )
            yield solution.problem.document.warning(item.fitting.path, "double-exit", message)


def _missing_ends(solution: Solution, system: System, pipe: Pipe, case: Case) -> Iterator[Finding]:
    values = solution.values
    if case.has_fittings and not case.fittings.items:
        return  # a sum of K is stated, which may hold them
    velocity_head = values.get(key_of(pipe.place, "velocity_head"), 0.0)
    loss = values.get(key_of(pipe.place, "total_head_loss"), 0.0)
    present = {end_of_pipe(item.fitting.name) for item in case.fittings.items}
    if any("foot" in words_of(item.fitting.name) for item in case.fittings.items):
        present.add("entrance")
    for end, node in _ends(solution, pipe).items():
        name, coefficient = _AT_A_TANK[end]
        share = coefficient * velocity_head / loss if loss else 0.0
        if system.nodes[node].kind == "tank" and end not in present and share >= MATTERS:
            message = (
                f"'{split_key(pipe.place)[1]}' has no {end} at the tank '{split_key(node)[1]}', though one would add"
                f" {share:.0%} to its losses. List '{name}' in its fittings, or have the statement say to neglect"
                " minor losses."
            )
            yield solution.problem.document.warning(pipe.path, "missing-fitting", message)
