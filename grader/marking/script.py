"""Marking one student's parts in turn, each in the light of those before it."""

import math
from typing import NamedTuple

from grader.engine.keys import key_of
from grader.engine.numeric import classify
from grader.marking.acceptance import is_below_vacuum, is_ordinary, is_possible, is_right
from grader.marking.changes import Change
from grader.marking.charges import Charge, Shown
from grader.marking.diagnosis import explain, is_honest, reading_errors
from grader.marking.entries import Entry
from grader.marking.evidence import Explanation, named
from grader.marking.follow_through import Grounds, follows, regimes_shown
from grader.marking.formulas import compare
from grader.marking.rounding import figures_carried
from grader.marking.working import Answered, Claims, Working
from grader.notation import Formula, Reading
from grader.physics.mistakes import LAW_OF_REGIME, ROUNDED_TOO_EARLY, SIGN_REVERSED, WRONG_DIMENSION
from grader.physics.quantities import REGIMES
from grader.physics.regimes import CRITICAL
from grader.physics.system_quantities import FLOWS
from grader.physics.usual import MAY_CHANGE_SIGN, is_absurd
from grader.solver.solution import Solution
from grader.spec.problem import Part
from grader.spec.schema import Verdict


class Judgement(NamedTuple):
    """A part's verdict on its value, before units and figures are looked at."""

    verdict: Verdict
    follows: tuple[Part, ...] = ()
    after_slip: bool = False
    """Whether what it follows from was itself wrong."""
    mistakes: tuple[str, ...] = ()
    remark: str = ""
    borne_out: tuple[Explanation, ...] = ()
    """The earlier slips that it needs in order to follow."""
    misread: str = ""
    """The key of an input that this answer and a later one both show to have been misread."""


CORRECT = Judgement("correct")
_ROUNDED = Judgement("partial", mistakes=(ROUNDED_TOO_EARLY.id,))


class Script:
    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._working = Working.of(solution)
        self._shown: list[Shown] = []
        self._charges: list[Charge] = []
        self._cautioned: set[str] = set()
        self._judgements: dict[Part, Judgement] = {}
        self._has_impossible_flow = False

    def copy(self) -> "Script":
        other = Script(self._solution)
        other._working, other._shown, other._charges = self._working, [*self._shown], [*self._charges]
        other._cautioned, other._judgements = {*self._cautioned}, {**self._judgements}
        other._has_impossible_flow = self._has_impossible_flow
        return other

    def accept(self, part: Part, entry: Entry) -> None:
        """Note an answer that is already known to be plainly right."""
        for key, reading in zip(part.keys, entry.readings, strict=False):
            if part.quantity.domain.holds(reading.si):
                self._note(Answered(part, key, reading, True))

    def mark(self, part: Part, entry: Entry) -> None:
        self._judgements[part] = self._marked(part, entry)

    def judgements(self) -> dict[Part, Judgement]:
        """Of the parts marked so far. Mistakes are named last, as a later answer can bear one out."""
        judgements = dict(self._judgements)
        borne_out = [each for judgement in judgements.values() for each in judgement.borne_out]
        for charge in self._charges:
            if charge.claims:
                needing = [
                    (working, answer)
                    for working, answer in (self._shown if borne_out else ())
                    if any(
                        each in charge.explanations for each in judgements.get(answer.part, CORRECT).borne_out
                    )
                ]
                mistakes = charge.mistakes(self._shown, [*borne_out, *charge.excusing(needing)])
                mistakes = mistakes or self._beside_later_slips(charge)
                misread = charge.misread_input(borne_out)
                judgements[charge.part] = judgements[charge.part]._replace(mistakes=mistakes, misread=misread)
                # One slip is more likely behind both than a second one that the band let through.
                for earlier in charge.before.uses(tuple(charge.claims)) if self._cautioned else ():
                    if earlier.part in judgements and judgements[earlier.part].verdict == "correct":
                        judgements[earlier.part] = CORRECT
        return judgements

    def _beside_later_slips(self, charge: Charge) -> tuple[str, ...]:
        """An answer with two slips in it may be explained once a later answer has shown one of them alone."""
        later = self._charges[self._charges.index(charge) + 1 :]
        habits = [each.explanations[0].changes for each in later if each.is_explained]
        if charge.is_explained or not habits or charge.before.derivation.in_networks:
            return ()
        return named(explain(charge.before, charge.part, charge.claims, habits))

    def _note(self, answer: Answered) -> None:
        self._shown.append((self._working, answer))
        self._working = self._working.answering(answer)

    def _marked(self, part: Part, entry: Entry) -> Judgement:
        if entry.fault == "wrong_dimension":
            return Judgement("incorrect", mistakes=(WRONG_DIMENSION.id,), remark=entry.message)
        if entry.fault:
            return Judgement(entry.fault, remark=entry.message)
        working = self._working
        judgement = self._judge(working, part, entry)
        for other in entry.other_readings() if judgement.verdict in ("incorrect", "partial") else ():
            if self._judge(working, part, other).verdict not in ("incorrect", judgement.verdict):
                remark = f"This could mean {entry.read_as} or {other.read_as}. Type it so that it can mean only one."
                return Judgement("unreadable", remark=remark)
            if entry.readings and self._unlikelihood(working, part, other) < self._unlikelihood(
                working, part, entry
            ):
                # The likelier meaning is diagnosed and carried on, so the student must be told of it.
                entry, remark = other, f"It would not be right as {other.read_as} either."
                judgement = judgement._replace(remark=judgement.remark or remark)
        if entry.readings:
            return self._noted(working, part, self._claims(part, entry), judgement)
        if entry.regime and judgement.verdict == "incorrect":
            self._allow_laws(working, part, [entry.regime])
        elif entry.formula and judgement.verdict == "incorrect":
            self._note_formula(working, part, entry.formula)
        return judgement

    def _judge(self, working: Working, part: Part, entry: Entry) -> Judgement:
        if entry.formula:
            equivalent, remark, mistakes = compare(self._solution.model, part, entry.formula)
            return CORRECT if equivalent else Judgement("incorrect", mistakes=mistakes, remark=remark)
        if entry.regime:
            return self._judge_regime(working, part, entry.regime)
        if len(part.keys) == 1:
            return self._judge_number(working, part, part.keys[0], entry.readings[0])
        ends = [self._judge_number(working, part, *claim) for claim in self._claims(part, entry).items()]
        accepted = [end for end in ends if end.verdict != "incorrect"]
        if not accepted:
            return Judgement("incorrect")
        followed = Grounds(
            tuple(dict.fromkeys(each for end in ends for each in end.follows)),
            tuple(each for end in ends for each in end.borne_out),
        )
        if len(accepted) < len(part.keys):
            remark = "One end of the range is right." if len(ends) == 2 else "That is one end; give both."
            return self._following(followed)._replace(verdict="partial", remark=remark)
        return _ROUNDED if _ROUNDED in ends else self._following(followed) if followed.parts else CORRECT

    def _judge_number(self, working: Working, part: Part, key: str, reading: Reading) -> Judgement:
        solution = self._solution
        if is_right(solution, part, key, reading):
            return CORRECT
        possible = reading.si and self._is_possible(part, key, reading)
        if not possible and part.quantity.name not in MAY_CHANGE_SIGN:
            return Judgement("incorrect")
        if is_below_vacuum(solution, part, key, reading) and not any(
            each.is_accounted_for for each in self._charges
        ):
            return Judgement("incorrect")
        grounds = follows(working, self._charges, part, key, reading)
        if grounds and (possible or any(each.mistakes for each in grounds.borne_out)):
            return self._following(grounds)
        chart = () if part.tolerance else solution.uncertain(solution.problem.tolerance)
        carried = figures_carried((2,) if part.tolerance else (3, 2), working, key, reading, chart)
        if carried == 3:
            wrong = tuple(dict.fromkeys(each.part for each in working.uses((key,)) if not each.right))
            return self._following(Grounds(wrong)) if wrong else CORRECT
        if carried:
            charged = tuple(each for each, judged in self._judgements.items() if judged is _ROUNDED)
            return self._following(Grounds(charged)) if charged else _ROUNDED
        return Judgement("incorrect")

    def _is_possible(self, part: Part, key: str, reading: Reading) -> bool:
        """A lesser flow may be reversed by a slip, but not in a script that has reversed one that cannot be."""
        is_reversed = part.quantity.name in FLOWS and reading.si * self._solution.values[key] < 0
        return not (is_reversed and self._has_impossible_flow) and is_possible(
            self._solution, part, key, reading
        )

    def _judge_regime(self, working: Working, part: Part, regime: str) -> Judgement:
        typed = REGIMES.index(regime)
        if typed == self._solution.values[part.keys[0]]:
            return CORRECT
        for found, grounds in regimes_shown(working, self._charges, part):
            if found == typed:
                return self._following(grounds)
        laws = LAW_OF_REGIME[regime].slips if regime in LAW_OF_REGIME else ()
        for charge in self._charges:
            slips = (change.slip for each in charge.explanations for change in each.changes)
            if charge.part.case == part.case and any(slip in laws for slip in slips):
                return self._following(Grounds((charge.part,)))
        return Judgement(
            "incorrect", remark="Compare the Reynolds number with the limits of the critical region."
        )

    def _following(self, grounds: Grounds) -> Judgement:
        after_slip = False
        for part in grounds.parts:
            after_slip |= self._judgements.get(part, CORRECT).verdict != "correct"
        return Judgement("follow_through", grounds.parts, after_slip, borne_out=grounds.borne_out)

    def _claims(self, part: Part, entry: Entry) -> Claims:
        if len(entry.readings) > 1:
            return dict(zip(part.keys, entry.readings, strict=True))
        (reading,) = entry.readings
        if len(part.keys) == 1:
            return {part.keys[0]: reading}
        low, high = (self._solution.values[key] for key in part.keys)
        nearer = reading.si * reading.si > low * high
        return {part.keys[nearer if reading.end is None else reading.end]: reading}

    def _unlikelihood(self, working: Working, part: Part, entry: Entry) -> tuple[bool, float]:
        """Whether no mistake explains the entry, and how many powers of e it is from the reference."""
        claims = self._claims(part, entry)
        mistakes = named(explain(working, part, claims))
        sizes = ((abs(reading.si), abs(self._solution.values[key])) for key, reading in claims.items())
        return not set(mistakes) - {"power_of_ten"}, sum(
            abs(math.log(typed) - math.log(reference)) for typed, reference in sizes if typed and reference
        )

    def _noted(self, working: Working, part: Part, claims: Claims, judgement: Judgement) -> Judgement:
        """Diagnose a typed number, and keep it for the parts that may follow from it."""
        solution, believable = self._solution, dict(claims)
        if judgement.verdict == "correct":
            judgement = self._with_cautions(working, part, claims)
        elif judgement.verdict == "incorrect" or (
            judgement.remark and len(claims) > 1 and not judgement.follows
        ):
            habits = [charge.explanations[0].changes for charge in self._charges if charge.is_explained]
            charge = Charge(part, claims, working, [*self._shown], explain(working, part, claims, habits))
            for key, reading in claims.items():
                name, reference = part.quantity.name, solution.values[key]
                is_impossible_flow = name in FLOWS and not is_possible(solution, part, key, reading)
                self._has_impossible_flow |= is_impossible_flow
                if is_impossible_flow and SIGN_REVERSED.id in named(charge.explanations):
                    # It was most likely carried on in its true direction.
                    judgement = judgement._replace(mistakes=(SIGN_REVERSED.id,))
                    del believable[key]
                elif not charge.is_accounted_for and is_absurd(name, reading.si, reference):
                    del believable[key]
            if believable:
                self._charges.append(charge)
            judgement = judgement._replace(remark=judgement.remark or self._direction(claims))
        for key, reading in believable.items():
            if self._is_possible(part, key, reading):
                right = judgement.verdict == "correct" or (
                    len(part.keys) > 1 and is_right(solution, part, key, reading)
                )
                for each in (key, *(() if right else solution.model.also_answered(part))):
                    self._note(Answered(part, each, reading, right))
                if not right and part.quantity.name == CRITICAL.quantity:
                    limits = (
                        solution.values[key_of(part.case, end)] for end in (CRITICAL.low, CRITICAL.high)
                    )
                    if classify(reading.si, *limits) == CRITICAL.position:
                        self._allow_laws(working, part, list(LAW_OF_REGIME))
        return judgement

    def _with_cautions(self, working: Working, part: Part, claims: Claims) -> Judgement:
        """A right answer's judgement, naming any mistake that its band has let through."""
        if all(is_ordinary(self._solution, *claim) for claim in claims.items()) or is_honest(working, claims):
            return CORRECT
        errors = reading_errors(self._solution)
        if all(figures_carried((2,), working, key, reading, errors) for key, reading in claims.items()):
            return CORRECT
        # An earlier slip, already charged, may account for a right answer being some way off.
        grounds = (follows(working, self._charges, part, *claim) for claim in claims.items())
        if self._charges and all(each and self._following(each).after_slip for each in grounds):
            return CORRECT
        mistakes = named(explain(working, part, claims))
        told = self._cautioned.union(*(named(charge.explanations) for charge in self._charges))
        if not told.isdisjoint(mistakes):
            return CORRECT
        self._cautioned.update(mistakes)
        return Judgement("correct", mistakes=mistakes)

    def _direction(self, claims: Claims) -> str:
        higher = {reading.si > self._solution.values[key] for key, reading in claims.items()}
        return "" if len(higher) > 1 else "Too high." if True in higher else "Too low."

    def _allow_laws(self, working: Working, part: Part, regimes: list[str]) -> None:
        """A student who has settled on a regime goes on with its law."""
        slips = [
            slip for regime in regimes if regime in LAW_OF_REGIME for slip in LAW_OF_REGIME[regime].slips
        ]
        if laws := [Explanation(1.0, (), (Change(slip).only_in(part.case),)) for slip in slips]:
            self._charges.append(Charge(part, {}, working, [], laws))

    def _note_formula(self, working: Working, part: Part, formula: Formula) -> None:
        """A wrong formula stands for the value that it gives."""
        values = working.values
        try:
            value = formula.evaluate({name: values[key_of(part.case, name)] for name in formula.names})
        except (KeyError, ArithmeticError, ValueError):
            return
        key = key_of(part.case, part.quantity.name)
        if formula.names and key in values and part.quantity.domain.holds(value):
            reading = Reading(value, value, value, part.unit, False, None, formula.read_as)
            self._note(Answered(part, key, reading, right=False))
