"""The uncertain inputs of a solved problem, each with its own band."""

from collections import defaultdict

from grader.engine.bands import Tolerance, Uncertain
from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.engine.program import Values
from grader.engine.relation import LAW_ERROR
from grader.model.cases import Case
from grader.model.model import Model
from grader.model.start import Start
from grader.physics.defaults import TABLE_FACTS
from grader.physics.quantities import ROUGHNESS, ROUGHNESS_DOUBT
from grader.physics.system_relations import CURVE_READING
from grader.spec.placeholders import shown_keys


def uncertain_inputs(
    model: Model, start: Start, values: Values, tolerance: str | Tolerance
) -> list[Uncertain]:
    """Each case reads its own f, but one table entry is off by the same amount wherever it is used."""
    if tolerance == "formula" and model.problem.method:
        tolerance = "the named formula"
    found = []
    for case in model.cases:
        low, high = _law_band(case, values, tolerance)
        if low != high:
            found.append(Uncertain((key_of(case.name, LAW_ERROR),), low, high))
        if case.curve:
            found.append(Uncertain((case.curve_error,), 1 - CURVE_READING, 1 + CURVE_READING))
    is_usual = start.lookups is model.usual_start.lookups
    return found + (_usual_table_doubts(model) if is_usual else _table_doubts(model, start))


@kept
def _usual_table_doubts(model: Model) -> list[Uncertain]:
    return _table_doubts(model, model.usual_start)


def _table_doubts(model: Model, start: Start) -> list[Uncertain]:
    found, sharing = [], defaultdict(list)
    for key, lookup in start.lookups.items():
        if model.problem.quantities[name := split_key(key)[1]].table_doubt:
            sharing[name, lookup.value].append(key)
    for (name, _), keys in sharing.items():
        ways, cases = TABLE_FACTS[name][0], [split_key(key)[0] for key in keys]
        if {key_of(case, way) for case in cases for way in ways}.isdisjoint(shown_keys(model.problem)):
            doubt = model.problem.quantities[name].table_doubt
            found.append(Uncertain(tuple(keys), 1 - doubt, 1 + doubt))
    return found


@kept
def roughness_doubts(model: Model) -> dict[str, float]:
    """By key, how far other books may differ on a roughness from the table. The band on f has room for that."""
    places = (place for place, name in map(split_key, model.usual_start.lookups) if name in ROUGHNESS)
    groups = ([key_of(place, name) for name in ROUGHNESS] for place in places)
    doubts = {
        key: ROUGHNESS_DOUBT
        for keys in groups
        if set(keys).isdisjoint(shown_keys(model.problem))
        for key in keys
    }
    parts = model.problem.parts
    return doubts | {
        each.keys[0]: ROUGHNESS_DOUBT for each in parts if doubts.keys() & model.as_worked(each).keys
    }


def _law_band(case: Case, values: Values, tolerance: str | Tolerance) -> tuple[float, float]:
    if isinstance(tolerance, Tolerance):
        return 1 - tolerance.relative, 1 + tolerance.relative
    doubt = case.law.doubt
    if not doubt:
        return 1.0, 1.0
    return doubt(tolerance, (lambda name: values.get(key_of(case.name, name))) if case.name else values.get)
