"""Compiling an equation's Python to a function of floats."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeVar, cast

from grader.engine.curves import curve, next_up
from grader.engine.equation import PLACE
from grader.engine.roots import mismatch, roots

NO_VALUE = (ArithmeticError, ValueError, TypeError)
"""What compiled functions raise outside their domain. A complex result fails its first comparison."""

Result = TypeVar("Result")
_Sides = Callable[[float], tuple[float, float]]
_LEAST_SIZE = 1e-18  # in place of zero, so that what is divided by a size keeps a value
_FIRST_TRY = 0.02  # only where iteration starts: a search takes over if it is too far off


def classify(value: float, low: float, high: float) -> float:
    """0 below `low`, 2 above `high`, and 1 between. The limits count as between, whatever the rounding."""
    return (1.0 if value >= low * (1 - 1e-12) else 0.0) + (1.0 if value > high * (1 + 1e-12) else 0.0)


def _total(*terms: float) -> float:
    """A sum in which terms that cancel give exactly zero, not rounding noise that passes for an answer."""
    total = sum(terms)
    return total if abs(total) > 1e-12 * abs(terms[0]) else 0.0 * total


def _searched(sides: _Sides) -> float:
    def residual(trial: float) -> float:
        try:
            return mismatch(*sides(trial))
        except NO_VALUE:
            return math.nan

    return next(roots(residual, 1.0), math.nan)


def _iterated(step: Callable[[float], float], sides: _Sides) -> float:
    """The fixed point of `step`, by the secant method, to rounding error. A search takes over if that fails."""
    try:
        old = step(_FIRST_TRY)
        new = step(old)
        old_gap = new - old
        for _ in range(12):
            gap = step(new) - new
            if abs(gap) <= 1e-14 * new:
                return new + gap
            old, old_gap, new = new, gap, new - gap * (new - old) / (gap - old_gap)
    except NO_VALUE:
        pass
    return _searched(sides)


NAMES = vars(math) | {
    "__builtins__": {"abs": abs, "min": min, "max": max},
    "classify": classify,
    "total": _total,
    "sign": lambda value: -1.0 if value < 0 else 1.0,
    "size": lambda value: abs(value) or _LEAST_SIZE,
    "curve": curve,
    "next_up": next_up,
    "searched": _searched,
    "iterated": _iterated,
}


def compiled(source: str, inputs: Sequence[str]) -> Callable[..., Any]:
    """A function of the inputs, in order. Its code holds numbers and stand-in names only, never an author's text."""
    arguments = ", ".join(f"x{position}" for position in range(len(inputs)))
    return _function(f"lambda {arguments}: " + PLACE.sub(lambda found: f"x{inputs.index(found[1])}", source))


def by_key(function: Callable[..., Result], *keys: str) -> Callable[[Mapping[str, float]], Result]:
    """The function, with its arguments looked up in a mapping. Spelling them out is twice as fast as a star."""
    names = [f"x{position}" for position in range(len(keys))]
    call = f"function({', '.join(f'values[{name}]' for name in names)})"
    bind = _function(f"lambda {', '.join(['function', *names])}: lambda values: {call}")
    return cast("Callable[[Mapping[str, float]], Result]", bind(function, *keys))


@lru_cache(maxsize=4096)
def _function(code: str) -> Callable[..., Any]:
    function: Callable[..., Any] = eval(code, NAMES)
    # Most of the slips that are tried on an answer leave the inputs of an iteration as they were.
    return lru_cache(maxsize=1024)(function) if "iterated(" in code else function
