"""Rerunning a derivation for other values of one key, as for a table of trials or the curve of a system."""

from collections.abc import Iterable

from grader.engine.derivation import Derivation
from grader.engine.program import Values
from grader.solver.solution import Solution

_LONGEST_STRIDE = 0.125
"""As a share of the furthest that the key is moved."""


def sweep(
    solution: Solution, derivation: Derivation, key: str, tried: Iterable[float], goals: tuple[str, ...]
) -> dict[float, Values]:
    """The values for each trial, in the order tried.

    One is left out where there is no solution, or where a jet or a machine would have to run backwards.
    """
    tried, reference = list(tried), solution.values[key]
    forwards = [
        flow for each in solution.model.joints for flow in each.forward_flows() if flow in solution.values
    ]
    goals = (*goals, *(flow for flow in forwards if flow in derivation.producers))
    stride = _LONGEST_STRIDE * max((abs(each - reference) for each in tried), default=0.0)
    found = {reference: solution.values}
    for value in sorted(set(tried) - {reference}, key=lambda each: abs(each - reference)):
        # Short strides from the nearest trial keep a search from jumping to a solution such as flow into a jet.
        start = min(found, key=lambda each: abs(each - value))
        count = int(abs(value - start) / stride) + 1
        values: Values | None = None
        for each in [*(start + (value - start) * step / count for step in range(1, count)), value]:
            values = derivation.rerun((values or found[start]) | {key: each}, goals)
        if values and all(values.get(flow, 0.0) >= 0 for flow in forwards):
            found[value] = values
    return {each: found[each] for each in tried if each in found}
