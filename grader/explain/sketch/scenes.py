"""A problem as scenes to draw: one for each case, whether that is a system or one pipe."""

import math
import re
from collections.abc import Iterator

from grader.engine.keys import key_of
from grader.errors import listed, sentence
from grader.explain.sketch.directions import directions, exchange_at, sign_of
from grader.explain.sketch.facts import Facts
from grader.explain.sketch.grade_lines import with_lines_of_one_pipe, with_lines_of_system
from grader.explain.sketch.scene import Device, Note, Point, Reach, Scene, Section
from grader.model.joints import Joints
from grader.physics.quantities import BORE, ELEVATION
from grader.physics.system_quantities import FLOWS, HAS_PUMP, HAS_TURBINE
from grader.physics.tables.fittings import end_of_pipe
from grader.solver.solution import Solution
from grader.spec.layout import Pipe, name_of, spoken

_OF_A_PIPE = (
    *("pipe", "schedule", "length", *BORE, "hydraulic_diameter", *ELEVATION, *FLOWS, "velocity"),
    *("head_loss", "total_head_loss", "pressure_drop"),
)
_NODE_PRESSURES = ("pressure", "absolute_pressure")
_SECTIONS = {"rectangle": ("width", "height"), "annulus": ("outer_diameter", "inner_diameter")}
# These are part of the pipe's own shape, which a sketch does not follow bend by bend.
_NOT_DRAWN = re.compile(r"elbow|bend|mitre|miter|\btees?\b|expan|enlarge|contract|reducer|diffuser|fittings")


def scenes_of(solution: Solution, is_solved: bool = False) -> tuple[Scene, ...]:
    """Empty where there is nothing to draw. Cases that look the same share a scene."""
    return _scenes(Facts(solution, is_solved))


def keys_on_sketch(solution: Solution) -> set[str]:
    """The givens that a student can read from the question's sketch."""
    facts = Facts(solution)
    return facts.labelled if not solution.problem.picture and _scenes(facts) else set()


def _scenes(facts: Facts) -> tuple[Scene, ...]:
    problem = facts.problem
    if problem.sketch == "none":
        return ()
    if problem.layout.systems:
        by_case = {each.system.case: _system(facts, each) for each in facts.systems_at_work()}
    else:
        by_case = {case: _one_pipe(facts, case) for case in ("", *problem.cases) if _has_a_pipe(facts, case)}
    alike: dict[Scene, list[str]] = {}
    for case, scene in by_case.items():
        alike.setdefault(scene, []).append(spoken(case) or "as given")
    is_titled = len(alike) > 1 or 0 < len(by_case.keys() - {""}) < len(problem.cases)
    return tuple(scene._replace(title=sentence(listed(cases)) * is_titled) for scene, cases in alike.items())


def _system(facts: Facts, joints: Joints) -> Scene:
    system, flowing = joints.system, directions(facts, joints)
    ends = {node for pipe in (*system.pipes.values(), *system.closed) for node in (pipe.start, pipe.end)}
    has_levels = any(facts.mentions(node, ("elevation", "head")) for node in ends)
    points = tuple(_node(facts, joints, node, has_levels) for node in system.nodes if node in ends)
    given = directions(facts.unsolved(), joints) if facts.is_solved else flowing
    reaches = [
        _pipe(facts, pipe)._replace(direction=flowing[place], given_direction=given[place])
        for place, pipe in system.pipes.items()
    ]
    closed = (Note("closed", "closed"),)
    reaches += [
        Reach(name_of(pipe.place), name_of(pipe.start), name_of(pipe.end), closed, is_closed=True)
        for pipe in system.closed
    ]
    scene = Scene("", points, tuple(reaches))
    return with_lines_of_system(scene, facts, joints) if facts.is_solved else scene


def _node(facts: Facts, joints: Joints, place: str, has_levels: bool) -> Point:
    kind = joints.system.nodes[place].kind
    level, notes = facts.given(place, "elevation"), facts.notes(place, "elevation")
    if level is None and facts.matters(place, "elevation"):
        if key_of(place, "elevation") in joints.defaults:
            level, notes = 0.0, (facts.note("elevation", "0"),) * has_levels
        else:
            level, notes = facts.value(place, "elevation"), (facts.found(place, "elevation"),)
    notes += facts.notes(place, *_NODE_PRESSURES, "head", "supply", "demand", *BORE, "flow_rate", "velocity")
    is_open = facts.given(place, "pressure") == 0 or not facts.mentions(place, _NODE_PRESSURES)
    return Point(
        name_of(place),
        kind,
        level,
        notes,
        exchange=exchange_at(facts, place),
        is_sealed=kind == "tank" and not is_open,
        has_nozzle=kind == "jet" and facts.mentions(place, BORE),
    )


def _pipe(facts: Facts, pipe: Pipe) -> Reach:
    place = pipe.place
    notes = facts.notes(place, *_OF_A_PIPE, "inlet_pressure", "outlet_pressure")
    notes += facts.notes(place, *(name for names in _SECTIONS.values() for name in names))
    if facts.is_solved and facts.is_asked(place, "flow_rate"):
        notes += (facts.found(place, "flow_rate"),)
    ends = name_of(pipe.start), name_of(pipe.end)
    length, devices = facts.given(place, "length"), tuple(_devices(facts, place))
    return Reach(name_of(place), *ends, notes, length, facts.bore(place), devices=devices)


def _devices(facts: Facts, place: str) -> Iterator[Device]:
    layout = facts.problem.layout
    if facts.has_machine(place, HAS_PUMP):
        yield Device(
            "pump", "pump", facts.notes(place, "pump_head", "pump_pressure", "pump_power", "efficiency")
        )
    for fitting in layout.fittings.get(place, ()):
        name, count = fitting.name.lower(), facts.given(fitting.place, "count")
        is_valve = bool(re.search(r"valve|\btap\b|faucet|\bcock\b", name))
        if count != 0 and (is_valve or not (end_of_pipe(name) or _NOT_DRAWN.search(name))):
            label = f"{count:g} × {fitting.name}" if count and count != 1 else fitting.name
            is_at_intake = "foot" in name or "strainer" in name
            yield Device("valve" if is_valve else "fitting", label, (), fitting.place, is_at_intake)
    if facts.has_machine(place, HAS_TURBINE):
        yield Device("turbine", "turbine", facts.notes(place, "turbine_head", "turbine_power", "efficiency"))


def _has_a_pipe(facts: Facts, case: str) -> bool:
    """Not so in a reading of the chart, or a problem from outside pipe flow."""
    return any(facts.matters(case, name) for name in ("diameter", "hydraulic_diameter")) and any(
        facts.matters(case, name) for name in ("velocity", "flow_rate", "head_loss")
    )


def _one_pipe(facts: Facts, case: str) -> Scene:
    kind = "tank" if facts.problem.sketch == "tanks" else "end"
    # Only the way that it slopes is drawn, and not by how much.
    slopes = [facts.value(case, name) for name in ELEVATION if facts.value(case, name) is not None]
    rise = sign_of(slopes[0]) if slopes else None if facts.mentions(case, ELEVATION) else 0
    points = []
    for name, pressure, level in (("1", "inlet_pressure", 0), ("2", "outlet_pressure", rise)):
        notes = tuple(
            each._replace(short=each.short.partition(" ")[2]) for each in facts.notes(case, pressure)
        )
        points.append(Point(name, kind, level, notes, is_sealed=kind == "tank" and bool(notes)))
    notes, devices = facts.notes(case, *_OF_A_PIPE), tuple(_devices(facts, case))
    reach = Reach(
        "", "1", "2", notes, facts.given(case, "length"), facts.bore(case), 1, devices, given_direction=1
    )
    scene = Scene("", tuple(points), (reach,), _section(facts, case))
    return with_lines_of_one_pipe(scene, facts, case) if facts.is_solved else scene


def _section(facts: Facts, case: str) -> Section | None:
    for shape in ("rectangle", "annulus"):
        if facts.mentions(case, _SECTIONS[shape]):
            across, other = (facts.value(case, name) or math.nan for name in _SECTIONS[shape])
            ratio = None if math.isnan(other / across) else other / across
            return Section(shape, ratio, facts.notes(case, *_SECTIONS[shape]))
    return None
