"""A part that lost marks, and the slips that may lie behind it and so may show again."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, product

from grader.engine.keys import key_of, split_key
from grader.marking.acceptance import has_one_figure
from grader.marking.changes import Change, seen, suspects, unnamed_changes
from grader.marking.diagnosis import reading_errors
from grader.marking.evidence import Explanation, named
from grader.marking.working import Answered, Claims, Working
from grader.notation import Reading
from grader.physics.slips import Misread, Miswritten, Slip, Written
from grader.spec.problem import Part

_BORNE_OUT = 50.0  # how much likelier a slip becomes when a later answer needs it
_PLACED = 5.0
_RULED_OUT = 0.02  # how much less likely a slip is, when another answer shows that it was not made
_BEYOND_DOUBT = 30.0  # the support at which even a slip with no name is taken to have been made
_LEAST_CARRIED = {1: 0.1, 2: 0.9}  # the support that one slip needs, and a pair, to excuse a later answer
_MOST_LONG_SHOTS = _MOST_WEIGHED = 6
_MOST_VARIANTS = 2000
_MOST_VARIANTS_OF_A_SYSTEM = 50
_SAME_ERROR = Slip()
"""A slip that nothing names, known only by how far it put an answer out."""


Shown = tuple[Working, Answered]
"""An answer, with the working as it stood when the student came to it."""


class Charge:
    def __init__(
        self,
        part: Part,
        claims: Claims,
        before: Working,
        shown: Sequence[Shown],
        explanations: list[Explanation],
    ) -> None:
        """`before` and `shown` are the working and the answers as they stood when the student came to the part."""
        self._shown = shown
        self.part, self.claims, self.before, self.explanations = part, claims, before, explanations
        self.is_explained = bool(named(explanations))

    @property
    def is_accounted_for(self) -> bool:
        """By a named mistake, or beyond doubt by a slip that has no name."""
        return self.is_explained or any(each.support >= _BEYOND_DOUBT for each in self.explanations)

    @cached_property
    def unnamed_slips(self) -> list[Explanation]:
        """Slips with no name that give this answer. There are so many that one match shows little by itself."""
        before, keys = self.before, tuple(self.claims)
        return [
            Explanation(0.0, (), (change,))
            for change in (unnamed_changes(before.solution, before.derivation, keys) if keys else ())
            if self._fits(before.making([change], keys)) and not self._is_ruled_out(change, self._shown)
        ]

    @cached_property
    def habits(self) -> list[Explanation]:
        """The explanations that are likely enough to excuse a later answer, with its own reading of the chart."""
        likely = [each for each in self.explanations if each.support >= _LEAST_CARRIED[len(each.changes)]]
        standing = [each for each in likely if self._stands(each, self._shown)]
        # One that an earlier answer speaks against is kept only where nothing else comes near to fitting as well.
        best = max((each.support for each in standing), default=_LEAST_CARRIED[1])
        return [each for each in likely if each in standing or each.support * _RULED_OUT >= best]

    @cached_property
    def long_shots(self) -> list[Explanation]:
        """The others, which excuse only an answer that they give exactly."""
        if any(map(has_one_figure, self.claims.values())):
            return []
        likeliest = self.explanations[:_MOST_LONG_SHOTS]
        return [each for each in likeliest if each not in self.habits and self._stands(each, self._shown)]

    def _stands(self, explanation: Explanation, shown: Sequence[Shown]) -> bool:
        """Whether none of these answers speaks against it."""
        return not any(self._is_ruled_out(change, shown) for change in explanation.changes)

    def has_number(self, reading: Reading) -> bool:
        return any(each.number == reading.number for each in self.claims.values())

    def again(self, explanation: Explanation, part: Part, key: str) -> Iterator[tuple[Change, ...]]:
        """The ways in which the explanation's slips could show again, in a later part."""
        for change in explanation.changes:
            yield from ((each,) for each in self._again(change, part, key))
        if len(explanation.changes) > 1:
            yield from product(*(self._again(change, part, key) for change in explanation.changes))

    def _again(self, change: Change, part: Part, key: str) -> Iterator[Change]:
        if change.written and isinstance(change.slip, Miswritten):
            written, solution = change.written, self.before.solution
            same_unit = any(part.unit.dimension) and part.unit == self.part.unit and not written.instead
            # A wrong sign is not carried, or a page of negative answers would earn marks.
            if (part.quantity is self.part.quantity or same_unit) and written.scale >= 0:
                ways = change.slip.ways(seen(solution, key, solution.values[key], solution.shown_unit(part)))
                yield from (change._replace(written=way) for way in ways if way == written or not way.scale)
            return
        yield change
        if isinstance(change.slip, Misread) and change.slip.is_joint and part.case != self.part.case:
            # In another case, the wrong row of the table may be on the other side of the right one.
            others = suspects(self.before.solution, self.before.derivation, (key,))
            yield from (each.change for each in others if each.change.slip is change.slip)
        if self.part.case and change.cases is None and not part.case:
            # A later part that draws on several cases may have the slip in this one only.
            yield change.only_in(self.part.case)

    def same_error(self, working: Working, key: str) -> Iterator[Change]:
        """The same step in another case, out by the same factor or lacking the same term."""
        case, name = split_key(key)
        own = key_of(self.part.case, name)
        if own not in self.claims or case == self.part.case or own not in self.before.derivation.producers:
            return
        there, here = self.before.results((own,)), working.results((key,))
        is_read_from_chart = self.before.derivation.link_for(own).relation.doubt
        if not (there and here and there[own]) or is_read_from_chart:
            return
        factor = self.claims[own].si / there[own]
        if factor <= 0 or self._is_a_classmates(own):
            return
        yield Change(_SAME_ERROR, written=Written(factor))
        for source in sorted(self.before.derivation.sources(own) - {own}):
            term, its_twin = there[source], here.get(key_of(case, split_key(source)[1]), 0.0)
            for power in (1, -1, 2, -2) if term > 0 and its_twin > 0 else ():
                if abs(math.log(factor) - power * math.log(term)) < 0.01:
                    yield Change(_SAME_ERROR, written=Written(its_twin**power))

    def excusing(self, later: Sequence[Shown]) -> list[Explanation]:
        """Each likely slip that gives these later answers. Marking stopped at the first, but they bear out all."""
        solution = self.before.solution
        chart = solution.uncertain(solution.problem.tolerance)

        def gives(explanation: Explanation, working: Working, answer: Answered) -> bool:
            ways = self.again(explanation, answer.part, answer.key)
            slipped = filter(None, (working.making(changes, (answer.key,)) for changes in ways))
            return any(each.gives(answer.part, answer.key, answer.reading, chart) for each in slipped)

        likely = self.habits[:_MOST_WEIGHED] if later else []
        return [each for each in likely if all(gives(each, *shown) for shown in later)]

    def mistakes(self, shown: Sequence[Shown], borne_out: Sequence[Explanation]) -> tuple[str, ...]:
        """The mistakes to name, in the light of the whole script."""
        if self._unnamed_among([each for each in borne_out if not each.support]):
            return ()
        weighed = [each.times(self._gain(each)) if each in borne_out else each for each in self.explanations]
        if len({each.mistakes for each in weighed}) == 1 and (
            sure := named([each.times(_RULED_OUT) for each in weighed])
        ):
            return sure  # no other answer could count enough against it
        return named(
            each if plain in borne_out or self._stands(each, shown) else each.times(_RULED_OUT)
            for plain, each in zip(self.explanations, weighed, strict=True)
        )

    def _gain(self, explanation: Explanation) -> float:
        """In a system, a later answer that needs a slip in one pipe shows which pipe it was, and no more."""
        is_local = self.before.derivation.in_networks and all(each.cases for each in explanation.changes)
        return _PLACED if is_local else _BORNE_OUT

    def misread_input(self, borne_out: Sequence[Explanation]) -> str:
        """The key of an input that a later answer shows to have been misread here. Empty if there is none."""
        return next((key for change in self._unnamed_among(borne_out) for key, _, _ in change.inputs), "")

    def _unnamed_among(self, borne_out: Sequence[Explanation]) -> list[Change]:
        unnamed = [each.changes for each in borne_out if not each.mistakes]
        return [
            change for (change,) in unnamed if any((change,) == each.changes for each in self.unnamed_slips)
        ]

    def _fits(self, working: Working | None) -> bool:
        errors = reading_errors(self.before.solution)
        return working is not None and all(
            working.gives(self.part, key, reading, errors) for key, reading in self.claims.items()
        )

    def _is_a_classmates(self, key: str) -> bool:
        """Whether another variant's numbers give this answer. They would be out alike in every case too."""
        solution, sources = self.before.solution, self.before.derivation.sources(key)
        choices = []
        for varied, options in solution.problem.vary.items():
            given = solution.problem.givens[varied]
            keys = [each for each, own in solution.start.givens.items() if own is given]
            if given.value is not None and not sources.isdisjoint(keys):
                choices.append(
                    [
                        tuple((each, 0.0, option.value or 0.0) for each in keys)
                        for option in islice(options, _MOST_VARIANTS)
                    ]
                )
        most = _MOST_VARIANTS_OF_A_SYSTEM if self.before.derivation.in_networks else _MOST_VARIANTS
        return any(
            self._fits(self.before.making([Change(_SAME_ERROR, inputs=sum(drawn, ()))], (key,)))
            for drawn in islice(product(*choices), most)
        )

    def _is_ruled_out(self, change: Change, shown: Sequence[Shown]) -> bool:
        """Whether some answer shows that the student had right what `change` has wrong."""
        if change.written:
            return False
        solution, sources = self.before.solution, self.before.derivation.sources(*self.claims)
        here = Change(change.slip, change.cases, tuple(each for each in change.inputs if each[0] in sources))
        here = (
            here.only_in(self.part.case)
            if self.part.case in solution.problem.cases and not solution.problem.layout.systems
            else here
        )
        errors = solution.uncertain(solution.problem.tolerance)
        for working, answer in shown:
            part, key, reading = answer.part, answer.key, answer.reading
            slipped = None if part is self.part else working.making([here], (key,))
            if (
                slipped
                and not slipped.gives(part, key, reading, errors)
                and working.gives(part, key, reading, errors)
            ):
                return True
        return False
