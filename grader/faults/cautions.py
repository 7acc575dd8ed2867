"""Warnings about a problem that can be solved: a correlation out of its range, an unchecked assumption."""

import math
from collections.abc import Iterator

from grader.engine.keys import key_of
from grader.engine.program import Values
from grader.engine.relation import Link
from grader.errors import Finding
from grader.faults.givens import ROUNDING
from grader.model.cases import Case
from grader.model.model import Model
from grader.model.start import Start
from grader.model.system import SystemModel
from grader.notation import format_number, format_value, parse_unit
from grader.physics.friction import (
    BLASIUS,
    COMPLETE_TURBULENCE,
    FULLY_ROUGH,
    HAZEN_WILLIAMS,
    MOODY_SMOOTH,
    SMOOTH,
    darcy_factor,
)
from grader.physics.quantities import QUANTITIES, STANDARD_ATMOSPHERE


def cautions(model: Model, start: Start, values: Values, goals: tuple[str, ...]) -> list[Finding]:
    used = model.derivation.links_for(goals)
    found = []
    for case in model.cases:
        laws = [link for link in used if link.case == case.name and link.relation.predicts]
        own = {name: values[key] for name in QUANTITIES if (key := key_of(case.name, name)) in values}
        fluid = start.givens.get(key_of(case.name, "fluid"))
        for law in laws:
            for text in _out_of_range(law, case, own, fluid.text if fluid else "water"):
                found.append(
                    ("out-of-range", f"{law.relation.title}{model.problem.layout.at(case.name)}: {text}.")
                )
        found += [("implausible-value", text) for text in _doubtful(model, case, own)]
        if case.name in model.settled.presumed:
            text = "is taken as laminar, with no Reynolds number to confirm it. Give the fluid, or 'regime: laminar'"
            found.append(("regime-assumed", f"the flow{model.problem.layout.at(case.name)} {text}."))
    for link, amount in model.trial.imbalances(values):
        if amount > ROUNDING and link.relation.predicts:
            where = model.problem.layout.at(link.case)
            text = f"the stated loss is {math.expm1(amount):.0%} from what the friction law gives{where}"
            found.append(("two-routes", f"{text}, so students who use the law will differ. Give less."))
            break
    document = model.problem.document
    line = document.line(("method",) if model.problem.method else ("given",))
    general = [Finding(document.file, line, code, message, "warning") for code, message in found]
    return [*general, *_boiling(model, values)]


def _boiling(model: Model, values: Values) -> Iterator[Finding]:
    """The lowest pressure in each system, if it is below the liquid's vapour pressure or a vacuum."""
    problem = model.problem
    for joints in model.joints:
        margins = []
        for place in () if joints.datum else joints.nodes:
            vapour = values.get(key_of(problem.layout.pipe_of(place), "vapour_pressure"), 0.0)
            if (pressure := values.get(key_of(place, "absolute_pressure"), math.inf)) < vapour:
                margins.append((pressure - vapour, place, pressure, vapour))
        # A junction with no stated elevation is at the datum only for want of one.
        placed = [each for each in margins if key_of(each[1], "elevation") not in joints.defaults]
        if placed:
            _, place, pressure, vapour = min(placed)
            shown, limit = (format_value(each, parse_unit("kPa")) for each in (pressure, vapour))
            below = f"the vapour pressure, {limit}, so the liquid would boil" if vapour else "a vacuum"
            message = (
                f"the absolute pressure at '{place}' is {shown}, below {below}. Lower it, or slow the flow."
            )
            yield problem.document.warning(joints.nodes[place].path, "implausible-value", message)


def _doubtful(model: Model, case: Case, values: Values) -> Iterator[str]:
    where = model.problem.layout.at(case.name)
    # With no pressure known anywhere, only the differences mean anything.
    is_afloat = isinstance(model, SystemModel) and model.joints_of(case.name).datum
    for end in () if is_afloat else ("inlet_pressure", "outlet_pressure"):
        if values.get(end, 0.0) < -STANDARD_ATMOSPHERE:
            shown = format_value(values[end], parse_unit("kPa"))
            yield f"the {QUANTITIES[end].label}{where} is {shown}, below a vacuum, so the pipe could not run full."
    if not case.is_pipe and abs(values.get("elevation_change", 0.0)) > values.get("length", math.inf) * (
        1 + 1e-9
    ):
        yield f"the change in elevation{where} is more than the pipe's length, which only deep tanks allow."


def _out_of_range(law: Link, case: Case, values: Values, fluid: str) -> Iterator[str]:
    for name, low, high in law.relation.valid:
        if name in values and not low <= values[name] <= high:
            unit = parse_unit("degC" if name == "temperature" else QUANTITIES[name].kind.si)
            side, limit = ("above", high) if values[name] > high else ("below", low)
            shown = f"{QUANTITIES[name].label} {format_value(values[name], unit)}"
            yield f"{shown} is {side} its range, which ends at {format_value(limit, unit)}"
    reynolds, roughness = values.get("reynolds"), values.get("relative_roughness", 0.0)
    if law.relation.name == "laminar" and case.shape != "round":
        yield "64/Re is exact for a round pipe only; in a duct the constant is from about 50 to 96"
    elif law.relation.name == HAZEN_WILLIAMS.name:
        if "water" not in fluid.lower() or not 0.7e-6 < values.get("kinematic_viscosity", 1e-6) < 1.8e-6:
            yield "it holds for cold water only"
    elif reynolds and law.relation.name in (BLASIUS.name, SMOOTH.name):
        excess = darcy_factor(reynolds, roughness) / darcy_factor(reynolds) - 1
        if excess > MOODY_SMOOTH:
            yield f"this pipe is not smooth, as its roughness raises f by {excess:.0%}"
    elif reynolds and law.relation.name == FULLY_ROUGH.name:
        boundary = COMPLETE_TURBULENCE / (roughness * math.sqrt(values["friction_factor"]))
        if reynolds < boundary:
            yield f"Re is {format_number(reynolds)}, and f depends on it up to {format_number(boundary, 2)}"
