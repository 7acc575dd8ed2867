"""A solved problem: its reference values and bands."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from itertools import compress
from typing import Any

from grader.engine.bands import ROUNDING, Band, Rerun, Scale, Tolerance, Uncertain, spread
from grader.engine.equation import Expr
from grader.engine.keys import split_key
from grader.engine.memo import Memo, kept
from grader.errors import Finding, SpecError, listed
from grader.faults.cautions import cautions
from grader.faults.systems import faults_of
from grader.model.model import Model
from grader.model.surroundings import unit_as_shown
from grader.model.system import SystemModel, model_of
from grader.model.uncertainty import roughness_doubts, uncertain_inputs
from grader.notation import Unit, format_value, parse_unit
from grader.physics import kinds
from grader.physics.quantities import REGIMES
from grader.solver.margins import may_reverse, scale_of, trial_slack
from grader.spec.placeholders import fill
from grader.spec.problem import Part, Problem

_PLAIN = Scale()


class Solution:
    """Raises SpecError where the givens are missing, contradictory or impossible."""

    def __init__(self, problem: Problem, model: Model, for_marking: bool = True) -> None:
        self.problem = problem
        self.model = model
        self.memo: Memo = {}
        self.start = model.start(problem)
        self.values, failures = model.trial.solved(self.start.values)
        self._system = model if isinstance(model, SystemModel) else None
        faults = faults_of(model, self.start, self.values, failures)
        findings = faults.in_numbers() or (list(faults.zeros()) if for_marking else [])
        if not problem.base:
            findings = findings or [*faults.in_wording(), *self._formula_faults()]
        if findings:
            raise SpecError(*findings)
        for part in () if problem.base else problem.parts:
            self.shown_unit(part)  # a head shown in another liquid needs the density

    @kept
    def uncertain(self, tolerance: str | Tolerance) -> list[Uncertain]:
        """The uncertain inputs under a tolerance on f."""
        return uncertain_inputs(self.model, self.start, self.values, tolerance)

    @kept
    def spreads(self, tolerance: str | Tolerance) -> dict[str, Band]:
        """The range of each asked value under a tolerance on f, before any allowance for rounding."""
        uncertain = self.uncertain(tolerance)
        matter, rerun = _moved_by(self.model, *[each.keys for each in uncertain])
        return spread(rerun, self.values, list(compress(uncertain, matter)), self.model.answered_keys)

    @kept
    def band(self, part: Part, key: str) -> Band:
        """What is accepted for one of the part's keys."""
        if part.tolerance:
            return Band(self.values[key], self.values[key]).widened(part.tolerance, self.shown_zero(key))
        zero = self.scale(key).origin or self.shown_zero(key)
        return self.spreads(self.problem.tolerance)[key].widened(self.rounding(key), zero)

    def rounding(self, key: str) -> Tolerance:
        """What the key is allowed for arithmetic, and for trials. The share is of its distance from its origin."""
        if key in (doubts := roughness_doubts(self.model)):
            return Tolerance(ROUNDING.relative + doubts[key])
        if not self._system:
            return ROUNDING
        return ROUNDING._replace(absolute=max(ROUNDING.relative * self.scale(key).floor, self.slack(key)))

    @kept
    def slack(self, key: str) -> float:
        """How far trials that are stopped by hand may leave it."""
        return trial_slack(self._system, self.values, self._system.original(key)) if self._system else 0.0

    def may_reverse(self, pipe: str) -> bool:
        """Whether a slip could turn the pipe's flow round."""
        return self._system is not None and may_reverse(self._system, self.values, pipe)

    def scale(self, key: str) -> Scale:
        """A value is as large as it is, but for the heads, pressures and split flows of a system."""
        if not self._system:
            return _PLAIN
        return scale_of(self._system, self.values, self._system.original(key), self.shown_zero(key))

    def size(self, key: str) -> float:
        """What the allowance for arithmetic is a share of."""
        if not (self._system or self.model.shown_with_reference):
            return abs(self.values[key])
        origin, floor = self.scale(key)
        return abs(self.values[key] - (origin or self.shown_zero(key))) + floor

    def shown_zero(self, key: str) -> float:
        """The value that is shown as zero: minus one atmosphere where a part asks for an absolute pressure."""
        part = self.model.shown_with_reference.get(key)
        return self.shown_unit(part).offset if part else 0.0

    def shown_unit(self, part: Part) -> Unit:
        return unit_as_shown(self.problem, part, self.values)

    def formula(self, part: Part) -> Expr:
        from grader.model.formulas import asked_formula  # brings in sympy

        return asked_formula(self.model, part)

    def formula_text(self, part: Part) -> str:
        from grader.notation.typeset import formula_text  # brings in sympy

        return formula_text(self.formula(part), self.problem.quantities)

    @cached_property
    def warnings(self) -> list[Finding]:
        return cautions(self.model, self.start, self.values, self.model.goals)

    def working_unit(self, key: str, us: bool | None = None) -> Unit:
        """The key's unit in the coherent system, SI or US, that the problem is set in."""
        kind = self.problem.quantity(key).kind
        us = self.problem.uses_us_units if us is None else us
        return parse_unit("deg" if kind is kinds.ANGLE else kind.us if us else kind.si)

    def everyday_unit(self, key: str) -> Unit:
        """The unit that books print it in, such as mm for a bore."""
        everyday = self.problem.quantity(key).everyday_units
        return parse_unit(everyday[self.problem.uses_us_units]) if everyday else self.working_unit(key)

    def filled(self, text: str) -> str:
        """A statement, prompt or hint with its placeholders replaced by this problem's numbers."""
        return fill(text, self.printed)

    def printed(self, key: str) -> str:
        if key in self.start.givens:
            return self.start.givens[key].text
        if split_key(key)[1] == "regime":
            return REGIMES[int(self.values[key])]
        return format_value(self.values[key], self.everyday_unit(key))

    def to_dict(self) -> dict[str, Any]:
        return {
            "problem": self.problem.id,
            "parts": [self._part_dict(part) for part in self.problem.parts],
            "warnings": [warning.message for warning in self.warnings],
        }

    def _part_dict(self, part: Part) -> dict[str, Any]:
        value: Any
        low: Any = None
        high: Any = None
        if part.form == "regime":
            value = REGIMES[int(self.values[part.keys[0]])]
        elif part.form == "formula":
            value = self.formula_text(part)
        else:
            zero = self.shown_zero(part.keys[0])
            ends = [[each - zero for each in (self.values[key], *self.band(part, key))] for key in part.keys]
            value, low, high = map(list, zip(*ends, strict=True)) if part.form == "range" else ends[0]
        return {"id": part.id, "value": value, "unit": part.quantity.kind.si, "low": low, "high": high}

    def _formula_faults(self) -> list[Finding]:
        findings = []
        for part in self.problem.parts:
            if part.form == "formula" and self.formula(part) is None:
                message = (
                    f"{part.quantity.name} has no formula in {listed(part.in_terms_of)} alone."
                    " Add to 'in_terms_of', or state 'regime: laminar' if the flow is laminar."
                )
                findings.append(self.problem.finding(part.path, "missing-given", message))
        return findings


@kept
def _moved_by(model: Model, *groups: tuple[str, ...]) -> tuple[list[bool], Rerun]:
    """Which groups of inputs bear on what is asked, and how to rerun only the steps that those move."""
    # The reference's own derivation, which what is asked does not alter.
    derivation = model.trial.derivation
    matter = [not derivation.sources(*model.goals).isdisjoint(keys) for keys in groups]
    moving = derivation.after(*[key for keys in compress(groups, matter) for key in keys])
    return matter, lambda values, goals: moving.rerun(values, goals, False)


def solve(problem: Problem) -> Solution:
    """The reference solution. Raises SpecError where there is none."""
    return _variant_solver(problem.base)(problem) if problem.base else _solve(problem)


@kept
def _solve(problem: Problem) -> Solution:
    return Solution(problem, model_of(problem))


@kept
def _variant_solver(problem: Problem) -> Callable[[Problem], Solution]:
    """A large class has more variants than are worth their memory, so the problem keeps only the latest."""
    model = model_of(problem)
    return lru_cache(maxsize=512)(lambda variant: Solution(variant, model))
