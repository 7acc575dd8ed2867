"""A derivation, and the edits that turn it into a student's: their own value, or a changed relation."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from grader.engine.keys import key_of, split_key
from grader.engine.memo import Memo, kept
from grader.engine.numeric import classify
from grader.engine.plan import Block, Loop, Network, Step, inputs_of, needed, plan
from grader.engine.program import Operation, Program, Values, compile_blocks, run
from grader.engine.relation import Link
from grader.engine.tearing import plan_networks


@dataclass(slots=True)
class _Program:
    checked: Program
    unchecked: Program
    """The same, but going on past an impossible value, as a student who has slipped does."""
    guarded: Sequence[tuple[Link, Callable[[Values], Any], int]]
    """The links that give way to an alternative, each with what its guard classifies and the position it needs."""


class Derivation:
    """Blocks that lead from the inputs to everything else, each quantity by exactly one route.

    Edits return another Derivation and are remembered, so a whole class shares the planning.
    """

    def __init__(self, blocks: Sequence[Block], inputs: frozenset[str], in_networks: bool = False) -> None:
        """`in_networks` says that `tearing` planned it, and so plans its edits."""
        self.blocks, self.in_networks = tuple(blocks), in_networks
        self.inputs = inputs
        self.links = tuple(each for block in blocks for each in block.links)
        self.producers = {key: block for block in blocks for key in block.outputs}
        self.memo: Memo = {}
        self._programs: dict[tuple[str, ...], _Program] = {}

    def reaches(self, keys: Iterable[str]) -> bool:
        return all(key in self.producers or key in self.inputs for key in keys)

    def blocks_for(self, keys: Iterable[str]) -> list[Block]:
        return needed(self.blocks, keys)

    def links_for(self, keys: Iterable[str]) -> list[Link]:
        return [each for block in self.blocks_for(keys) for each in block.links]

    @kept
    def sources(self, *keys: str) -> frozenset[str]:
        """The keys, and every key that they depend on."""
        return frozenset([*keys, *(own for each in self.links_for(keys) for own in each.keys.values())])

    @kept
    def may_cancel(self, key: str) -> bool:
        """Whether the key comes by way of a sum, whose terms may cancel and so magnify a small error."""
        blocks = self.blocks_for([key])
        return any(
            each.relation.equation.has_sum and not each.predicts(block.key)
            for block in blocks
            for each in block.links
        )

    @kept
    def has_network(self, *keys: str) -> bool:
        return self.in_networks and self.has_loop(keys)

    def has_loop(self, keys: Iterable[str]) -> bool:
        return not all(isinstance(block, Step) for block in self.blocks_for(keys))

    def rerun(self, start: Values, goals: tuple[str, ...], as_student: bool = True) -> Values | None:
        """`start` with the goals worked out again from its inputs; None where they have no value.

        A student goes on past an impossible value, and uses the alternative whose guard their own values meet,
        unless that cannot give the goals.
        """
        program = self._programs.get(goals) or self._program(goals)
        values = start.copy()
        finished = (program.unchecked if as_student else program.checked).run(values)
        other = as_student and program.guarded and self._with_alternative(program, values)
        if other and other.reaches(goals):
            return other.rerun(start, goals)
        return values if finished else None

    def rerun_adjusting(
        self, start: Values, goals: tuple[str, ...], adjust: Callable[[str, float], float]
    ) -> Values | None:
        """Like `rerun`, but each result goes through `adjust(key, value)` before the next step uses it."""
        values = start.copy()
        for operation in self._program(goals).unchecked.operations:
            if not run([operation], values):
                return None
            values[operation.key] = adjust(operation.key, values[operation.key])
        return values

    def as_taken(self, values: Values, goals: tuple[str, ...]) -> "Derivation":
        """This derivation with the alternatives that a student's rerun took to reach `values`."""
        program = self._programs.get(goals) or self._program(goals)
        other = program.guarded and self._with_alternative(program, values)
        return other.as_taken(values, goals) if other and other.reaches(goals) else self

    def _with_alternative(self, program: _Program, values: Values) -> "Derivation | None":
        for each, deciding, needed_position in program.guarded:
            value, low, high = deciding(values)
            position = classify(value, low, high)
            if position != needed_position and (other := self._switched(each, position)):
                return other
        return None

    @kept
    def _switched(self, link: Link, position: float) -> "Derivation | None":
        """The first alternative whose quantities are at hand takes the link's place, for good."""
        options = [
            each.unguarded().at(link.case)
            for each in link.relation.alternatives
            if each.guard and each.guard.position == position
        ]
        chosen = next((each for each in options if self.reaches(each.keys.values())), None)
        return self.edited({link: chosen or options[-1]}) if options else None

    def _program(self, goals: tuple[str, ...]) -> _Program:
        if goals not in self._programs:
            blocks = self.blocks_for(goals)
            operations = compile_blocks(blocks)
            unchecked = [
                Operation(each.key, each.function, -math.inf, math.inf, each.source) for each in operations
            ]
            # A network follows the guards of its own steps as it searches.
            links = (each for block in blocks if not isinstance(block, Network) for each in block.links)
            guarded = [
                (each, each.deciding, each.relation.guard.position)
                for each in links
                if each.deciding and each.relation.guard and each.relation.alternatives
            ]
            self._programs[goals] = _Program(Program(operations), Program(unchecked), guarded)
        return self._programs[goals]

    def watching_guards(self) -> "Derivation":
        """This derivation with each link that has alternatives made to depend on what chooses among them."""
        edits: dict[Link, Link | None] = {}
        for block in self.blocks:
            for each in block.links:
                if (guard := each.relation.guard) and each.relation.alternatives and not each.deciding:
                    key = key_of(each.case, guard.quantity)
                    if self.reaches([key]) and self.sources(key).isdisjoint(block.outputs):
                        edits[each] = each.relation.but(("watches_guard", True)).at(each.case)
        return self.edited(edits) if edits else self

    @kept
    def narrowed(self, keys: tuple[str, ...]) -> "Derivation":
        """Only what the keys need, and what a changed relation might: much less to plan again after an edit."""
        spare = (
            key_of(each.case, name)
            for each in self.links_for(keys)
            for name in each.relation.equation.subject.spare
        )
        wrong = (
            key
            for each in self.links_for(keys)
            for _, form in each.relation.wrong_forms
            for key in form.at(each.case).variables
        )
        return Derivation(self.blocks_for([*keys, *spare, *wrong]), self.inputs, self.in_networks)

    @kept
    def after(self, *keys: str) -> "Derivation":
        """Only the blocks that depend on these inputs. The results of the others are taken as known."""
        moved, blocks = set(keys), []
        for block in self.blocks:
            if not moved.isdisjoint(inputs_of(block)):
                moved.update(block.outputs)
                blocks.append(block)
        return Derivation(blocks, self.inputs | (self.producers.keys() - moved), self.in_networks)

    def edited(self, changes: Mapping[Link, Link | None]) -> "Derivation":
        """This derivation with some links replaced, or dropped."""
        return self._edited(tuple(changes.items()), self.inputs)

    @kept
    def pinned(self, key: str) -> "Derivation":
        """This derivation with `key` taken as known, in place of the relation that gave it."""
        return next(self.ways_to_pin(key), self)

    def ways_to_pin(self, key: str) -> Iterator["Derivation"]:
        """In a network the key can take the place of one link or another. The likeliest comes first."""
        for each in self._links_giving(key) if key in self.producers else ():
            pinned = self.pinned_for(key, each)
            if not self.in_networks or pinned.reaches(self.producers):
                yield pinned

    def pinned_for(self, key: str, link: Link) -> "Derivation":
        """This derivation with `key` taken as known, in place of `link`."""
        return self._edited(((link, None),), self.inputs | {key})

    def with_link_for(self, key: str, link: Link) -> "Derivation":
        """This derivation with `key` worked out by another link."""
        if key in self.producers:
            return self.edited({self.link_for(key): link})
        return self._planned([link, *self.links], self.inputs - {key})

    def link_for(self, key: str) -> Link:
        """The link that gives `key` by hand. In a loop, that is its law if it has one, or else the largest balance."""
        return self._links_giving(key)[0]

    def _links_giving(self, key: str) -> list[Link]:
        """The links of the key's block, the most suitable first. In a network, its own case's balance leads."""
        block, case = self.producers[key], split_key(key)[0]

        def suitability(each: Link) -> tuple[bool, bool, bool, bool, int, bool]:
            is_balance = each.relation.is_balance and isinstance(block, Network)
            is_own = is_balance and each.case == case
            has_key = is_balance and key in each.variables
            return each.predicts(key), is_own, has_key, is_balance, len(each.keys), not each.relation.is_law

        return sorted(block.links, key=suitability, reverse=True)

    def by_hand(self, keys: Collection[str]) -> "Derivation":
        """This derivation with each loop opened where people open it: at what its law predicts."""
        opened = self
        for block in self.blocks_for(keys):
            for each in block.links if isinstance(block, Loop) else ():
                if each.guessed and each.guessed not in inputs_of(block):
                    opened = opened.pinned(each.guessed)
        return opened

    @kept
    def _edited(self, changes: tuple[tuple[Link, Link | None], ...], inputs: frozenset[str]) -> "Derivation":
        replacing = dict(changes)
        may_keep_plan = inputs is self.inputs and (self.in_networks or self._takes_steps_for(replacing))
        if may_keep_plan and (blocks := _exchanged(self.blocks, replacing)):
            return Derivation(blocks, inputs, self.in_networks)
        return self._planned([link for each in self.links if (link := replacing.get(each, each))], inputs)

    def _takes_steps_for(self, replacing: Mapping[Link, Link | None]) -> bool:
        """Whether it has no loop, and each new link can give what the old one did."""
        return all(
            isinstance(each, Step)
            and (
                not (new := replacing.get(each.link))
                or (each.key in new.variables and new.can_give(each.key))
            )
            for each in self.blocks
        )

    def _planned(self, links: list[Link], inputs: frozenset[str]) -> "Derivation":
        if self.in_networks:
            return Derivation(plan_networks(links, inputs), inputs, True)
        # No link here follows from the others, so every loop among them is a real one.
        return Derivation(plan(links, inputs, self.producers, lambda before, loop: True), inputs)


def _exchanged(blocks: Sequence[Block], replacing: Mapping[Link, Link | None]) -> list[Block] | None:
    """The same plan with other links in it, which is far quicker than planning again. None if they do not fit it."""
    fitting = {
        old: new for old, new in replacing.items() if new and new.variables.keys() == old.variables.keys()
    }
    if len(fitting) < len(replacing):
        return None

    def step(old: Step) -> Step:
        return Step(fitting[old.link], old.key) if old.link in fitting else old

    def block(old: Block) -> Block:
        if isinstance(old, Step):
            return step(old)
        if isinstance(old, Loop) or fitting.keys().isdisjoint(old.links):
            return old
        closings = tuple(fitting.get(each, each) for each in old.closings)
        return Network(old.keys, tuple(map(step, old.steps)), closings, old.inverse)

    return list(map(block, blocks))
