"""The one gate that a sketch's numbers pass through, so that a question's sketch can hold no answer."""

from collections.abc import Collection, Iterator

from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.explain.sketch.scene import Note
from grader.model.joints import Joints
from grader.model.model import Model
from grader.model.start import wording_of
from grader.notation import format_value
from grader.physics.system_quantities import PRESSURES
from grader.solver.solution import Solution
from grader.spec.placeholders import placeholders, shown_keys

# Symbols with a subscript are hard to read at a label's size, so these have words.
_LABELS = {
    "pipe": "{}",
    "schedule": "{}",
    "demand": "{} out",
    "supply": "{} in",
    "absolute_pressure": "abs. p = {}",
    "inlet_pressure": "inlet p = {}",
    "outlet_pressure": "outlet p = {}",
    "head_loss": "friction loss {}",
    "total_head_loss": "total loss {}",
    "pump_head": "head {}",
    "pump_pressure": "rise {}",
    "turbine_head": "head {}",
    "pump_power": "power {}",
    "turbine_power": "power {}",
    "hydraulic_diameter": "hydraulic D = {}",
    "inner_diameter": "inner D = {}",
    "outer_diameter": "outer D = {}",
    "width": "{} wide",
    "height": "{} high",
}
_MARKED_WHEN_ASKED = ("diameter", "length", "elevation_change", *PRESSURES)


class Facts:
    """The givens that a student is shown. With `is_solved`, for a worked solution, the answers too."""

    def __init__(self, solution: Solution, is_solved: bool = False) -> None:
        self.problem, self.model, self.is_solved = solution.problem, solution.model, is_solved
        self._solution, self._withheld = solution, _withheld(solution.model)
        self._printed = set(placeholders(self.problem.statement))
        self._shared = {case.name: case.shared for case in self.model.cases}
        """What each pipe takes from the system as a whole, where a part needs no pipe's name."""
        self.labelled: set[str] = set()
        """The keys of the givens that notes have been made of."""

    def unsolved(self) -> "Facts":
        return Facts(self._solution)

    def is_given(self, place: str, name: str) -> bool:
        """A value that the statement prints counts as one."""
        key = key_of(place, name)
        is_stated = key in self._solution.start.givens or key in self._printed
        return is_stated and key not in self._withheld and not self._is_own(name)

    def given(self, place: str, name: str) -> float | None:
        return self._solution.values.get(key_of(place, name)) if self.is_given(place, name) else None

    def text(self, place: str, name: str) -> str:
        """Of a given, as its author wrote it."""
        return self._solution.printed(key_of(place, name))

    def of_given_bore(self, place: str, name: str) -> float | None:
        """A value that follows from the bore alone. None where the bore is not given, or this value is asked."""
        is_open = self.bore(place) is not None and not self.is_asked(place, name)
        return self._solution.values.get(key_of(place, name)) if is_open else None

    def value(self, place: str, name: str) -> float | None:
        """A given; or in a worked solution, anything that was found."""
        return self._solution.values.get(key_of(place, name)) if self.is_solved else self.given(place, name)

    def bore(self, place: str) -> float | None:
        """A pipe that is named is as good as one whose bore is given."""
        lookup = self._solution.start.lookups.get(key_of(place, "diameter"))
        return lookup.value if lookup and self.is_given(place, "pipe") else self.value(place, "diameter")

    def is_asked(self, place: str, name: str) -> bool:
        said = (wording_of(self.model.problem, each) for each in (place, self._holder(place, name)))
        return any(name in each.asked for each in said) and not self._is_own(name)

    def _holder(self, place: str, name: str) -> str:
        return self.problem.layout.case_of(place) if name in self._shared.get(place, ()) else place

    def mentions(self, place: str, names: Collection[str]) -> bool:
        """Whether the problem gives, asks or defines any of these."""
        said = wording_of(self.model.problem, place)
        named = {*said.stated, *said.asked, *said.used, *self._shared.get(place, ())}
        return any(name in names and not self._is_own(name) for name in named)

    def has_machine(self, place: str, names: Collection[str]) -> bool:
        """`names` are those that show a pump, or a turbine."""
        return self.mentions(place, names) or ("pump_head" in names and place in self.problem.layout.curves)

    def systems_at_work(self) -> list[Joints]:
        """Those of the cases that an answer depends on."""
        return _systems_at_work(self.model)

    def matters(self, place: str, name: str) -> bool:
        """Whether an answer depends on it."""
        return key_of(place, name) in self.model.sources

    def notes(self, place: str, *names: str) -> tuple[Note, ...]:
        return tuple(note for name in names for note in self._notes(place, name))

    def _notes(self, place: str, name: str) -> Iterator[Note]:
        if self.is_given(place, name):
            self.labelled.add(key_of(place, name))
            yield self.note(name, self.text(place, name))
        elif name in _MARKED_WHEN_ASKED and self.is_asked(place, name):
            yield self.found(place, name)

    def found(self, place: str, name: str) -> Note:
        """What the student has to find: a question mark, or in a worked solution its value."""
        value = self.value(place, name)
        if value is None:
            return self.note(name, "?")._replace(spoken=f"{self._words(name)} to be found")
        return self.note(name, self.written(place, name, abs(value) if name == "flow_rate" else value))

    def written(self, place: str, name: str, value: float) -> str:
        """In the unit of the part that asks for it, if one does."""
        key = key_of(place, name)
        keys = (key,), (key_of(self._holder(place, name), name),)
        part = next((each for each in self.problem.parts if each.keys in keys), None)
        return format_value(
            value, self._solution.shown_unit(part) if part else self._solution.working_unit(key)
        )

    def note(self, name: str, text: str) -> Note:
        if name in ("pipe", "schedule"):
            return Note(text, text)
        label = _LABELS.get(name) or f"{self.problem.quantities[name].symbol} = {{}}"
        return Note(label.format(text), f"{self._words(name)} {text}")

    def _words(self, name: str) -> str:
        # A given may say for itself whether it is gauge or absolute.
        return "pressure" if name == "pressure" else self.problem.quantities[name].label

    def _is_own(self, name: str) -> bool:
        return name in self.problem.quantities and self.problem.quantities[name].is_own


@kept
def _systems_at_work(model: Model) -> list[Joints]:
    layout, places = model.problem.layout, {split_key(key)[0] for key in model.sources}
    cases = {layout.case_of(place) for place in places if layout.kinds.get(place, "case") != "case"}
    return [each for each in model.joints if each.system.case in (cases or {""})]


@kept
def _withheld(model: Model) -> frozenset[str]:
    """The keys of the givens that the author keeps from the student.

    A statement may print a value that was derived from a given, and leave the student to work back. The statement
    of a system may leave other givens to the sketch, while that of one pipe is taken to say all that it means to.
    """
    problem, givens = model.problem, model.usual_start.givens
    printed = set(shown_keys(problem))
    shown = {givens[key].path for key in printed if key in givens}
    shown |= {given.path for given in givens.values() if given.text in (problem.statement or given.text)}
    hidden = {given.path for given in givens.values()}
    if problem.layout.systems:
        derived = [key for key in printed if key not in givens and split_key(key)[1] in problem.quantities]
        hidden = {givens[key].path for key in model.derivation.sources(*derived) if key in givens}
    of_fittings = (key for key in givens if problem.layout.kinds[split_key(key)[0]] == "fitting")
    hidden -= shown | {givens[key].path for key in of_fittings}
    return frozenset([*model.goals, *(key for key, given in givens.items() if given.path in hidden)])
