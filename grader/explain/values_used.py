"""The values that a question is marked with, on which books differ: fittings, pump curves and vapour pressure."""

from collections.abc import Iterator

from grader.engine.keys import key_of, split_key
from grader.errors import listed
from grader.explain.pump_curves import curve_formula, pumps_with_curves
from grader.explain.sketch.facts import Facts
from grader.model.cases import Case
from grader.model.fittings import Fitted
from grader.notation import format_number, format_value, parse_unit
from grader.physics.tables.fittings import CHANGES_OF_AREA, EXPANSION
from grader.solver.solution import Solution
from grader.spec.layout import spoken
from grader.spec.placeholders import placeholders

_OF_AREAS = dict(zip(CHANGES_OF_AREA, ("K = (1 − a/A)²", "K = 0.5 (1 − a/A)"), strict=True))
_AREAS = "Here a/A is the smaller area over the larger."
_CRANE_FACTOR = "f_T = 0.25 / log₁₀(0.0457 mm / (3.7 D))²"
_MEASURES = {
    "loss_coefficient": "K = {}",
    "equivalent_diameters": "Le/D = {}, with the pipe's own f",
    "equivalent_length": "equivalent length {}",
    "head_loss": "head loss {}",
    "contraction_coefficient": "coefficient of contraction {}",
}


def values_used(solution: Solution) -> Iterator[str]:
    """Paragraphs to follow the statement. What it already prints in full is left out."""
    facts, problem = Facts(solution), solution.problem
    printed = set(placeholders(problem.statement))
    fittings = {
        case.name: _fittings(facts, case)
        for case in solution.model.cases
        if _is_at_work(facts, case)
        and not all(_is_printed(facts, each, printed) for each in case.fittings.items)
    }
    yield from _merged(solution, "Fittings", fittings)
    curves = {place: text for place in pumps_with_curves(solution) if (text := _curve(solution, place))}
    yield from _merged(solution, "Pump curve", curves)
    yield from _pressures(solution, printed)


def _is_at_work(facts: Facts, case: Case) -> bool:
    return any(
        facts.matters(place, name)
        for place in (case.name, *(item.fitting.place for item in case.fittings.items))
        for name in ("minor_loss", "loss_coefficient")
    )


def _is_printed(facts: Facts, item: Fitted, printed: set[str]) -> bool:
    sources = item.wording.sources
    is_counted = facts.given(item.fitting.place, "count") in (None, 1) or sources.get("count") in printed
    is_measured = not printed.isdisjoint((item.key(item.measure), sources.get(item.measure)))
    return is_measured and is_counted and not item.with_crane_factor


def _merged(solution: Solution, heading: str, texts: dict[str, str]) -> Iterator[str]:
    """A pipe that is the same in every case is given once."""
    layout = solution.problem.layout
    by_pipe: dict[str, dict[str, list[str]]] = {}
    for place, text in texts.items():
        pipe = split_key(place)[1] if layout.needs_pipe_names else ""
        by_pipe.setdefault(pipe, {}).setdefault(text, []).append(layout.case_of(place))
    cases = {layout.case_of(place) for place in texts}
    for pipe, versions in by_pipe.items():
        for text, its_cases in versions.items():
            is_general = "" in its_cases or (len(versions) == 1 and len(its_cases) == len(cases) > 1)
            where = [spoken(pipe)] * bool(pipe) + ([] if is_general else [listed(map(spoken, its_cases))])
            yield f"{heading} ({', '.join(where)}): {text}" if where else f"{heading}: {text}"


def _fittings(facts: Facts, case: Case) -> str:
    items = [each for each in case.fittings.items if facts.given(each.fitting.place, "count") != 0]
    sentences = ["; ".join(_fitting(facts, case, each) for each in items) + "." if items else "none."]
    if any(each.measure in CHANGES_OF_AREA for each in items):
        sentences.append(_AREAS)
    if any(each.with_crane_factor for each in items):
        sentences.append(f"Take {_crane_factor(facts, case)}.")
    return " ".join(sentences)


def _fitting(facts: Facts, case: Case, item: Fitted) -> str:
    place, name = item.fitting.place, item.fitting.name
    count, value = facts.given(place, "count"), _value(facts, item)
    if count is None and facts.mentions(place, ("count",)) and "count" in item.wording.defined:
        name = f"{name}, of a number to be found"
    elif count and count != 1:
        name, value = f"{count:g} × {name}", value.replace(",", " each,") if "," in value else f"{value} each"
    is_expansion = item.row and item.row.name == EXPANSION and item.measure != "head_loss"
    if item.measure in CHANGES_OF_AREA or (is_expansion and case.fittings.upstream):
        value += ", on the smaller pipe's velocity"
    return f"{name} ({value})"


def _value(facts: Facts, item: Fitted) -> str:
    place, measure = item.fitting.place, item.measure
    if measure in _OF_AREAS:
        return _OF_AREAS[measure]
    if facts.is_given(place, "minor_loss") and not facts.is_given(place, measure):
        return f"head loss {facts.text(place, 'minor_loss')} in all"
    if facts.is_given(place, measure) and not item.is_looked_up:
        value = facts.text(place, measure)
    elif item.is_looked_up and not facts.is_asked(place, measure):
        value = format_number(getattr(item.row, measure))
    else:
        return _MEASURES[measure].replace("= ", "").format("to be found")
    return f"K = {value} f_T" if item.with_crane_factor else _MEASURES[measure].format(value)


def _crane_factor(facts: Facts, case: Case) -> str:
    """Its value would tell of a bore that has to be found."""
    name = "turbulent_friction_factor"
    if facts.is_given(case.name, name):
        return f"f_T = {facts.text(case.name, name)}"
    value = facts.of_given_bore(case.name, name)
    return _CRANE_FACTOR if value is None else f"f_T = {format_number(value, 3)}"


def _curve(solution: Solution, place: str) -> str:
    problem = solution.problem
    if formula := curve_formula(problem, place):
        return f"pump_head = {formula.read_as}."
    points = [f"{head} at {flow}" for flow, head in problem.layout.curves[place].written]
    return "" if all(point in problem.statement for point in points) else f"a head of {listed(points)}."


def _pressures(solution: Solution, printed: set[str]) -> Iterator[str]:
    """A vapour pressure from the table, and the standard atmosphere, where an answer depends on them."""
    problem, start = solution.problem, solution.start
    unit = parse_unit("psi" if problem.uses_us_units else "kPa")
    printed_names = {split_key(key)[1] for key in printed}
    for name, figures, after in (("vapour_pressure", 4, " (absolute)"), ("atmospheric_pressure", 6, "")):
        values: dict[str, dict[str, None]] = {}
        for case in solution.model.cases if problem.layout.systems and name not in printed_names else ():
            key = key_of(case.name, name)
            is_needed = key in solution.model.sources and key in start.values
            if is_needed and key not in start.givens and key not in solution.model.goals:
                values.setdefault(format_value(start.values[key], unit, figures), {})[spoken(case.name)] = (
                    None
                )
        said = [
            f"{text}{after}" + f" in {listed(places)}" * (len(values) > 1) for text, places in values.items()
        ]
        if said:
            yield f"Take the {name.replace('_', ' ')} as {listed(said)}."
