"""The energy and hydraulic grade lines of a single path, for a worked solution."""

from grader.explain.sketch.facts import Facts
from grader.explain.sketch.scene import Grade, Heads, Point, Reach, Scene
from grader.model.joints import Joints
from grader.physics.tables.fittings import end_of_pipe
from grader.spec.layout import Pipe, System, name_of

_MOST_PIPES = 20
_CHANGES_OF_BORE = ("expan", "enlarge", "contract", "reducer", "diffuser")
_UNFIXED = "No pressure is known, so only the fall of the grade lines means anything, and not their height."


def with_lines_of_system(scene: Scene, facts: Facts, joints: Joints) -> Scene:
    """The scene as it was, unless its open pipes form one path. The lines go as far as the heads are known."""
    system = joints.system
    is_path = len(system.pipes) == len(joints.nodes) - 1 and max(map(len, system.pipes_at.values())) <= 2
    if not is_path or len(system.pipes) > _MOST_PIPES:
        return scene
    pipes, nodes = ({name_of(place): place for place in places} for places in (system.pipes, joints.nodes))
    reaches = tuple(
        each._replace(grade=_between_heads(facts, system, system.pipes[pipes[each.name]], each))
        for each in scene.reaches
        if each.name in pipes
    )
    points = tuple(
        _with_heads(each, facts, nodes[each.name], is_fixed=not joints.datum)
        for each in scene.points
        if each.name in nodes
    )
    graded = scene._replace(points=points, reaches=reaches)
    if not graded.has_grade_lines:
        return scene
    return _lifted(graded) if joints.datum else graded


def _between_heads(facts: Facts, system: System, pipe: Pipe, reach: Reach) -> Grade | None:
    first, last = (facts.value(node, "head") for node in (pipe.start, pipe.end))
    if first is None or last is None or not (grade := _grade(facts, pipe.place, reach, first)):
        return None
    # What is left over is the loss in a nozzle.
    if system.nodes[pipe.start].kind == "jet":
        return grade._replace(at_start=grade.at_start + last - grade.final)
    return grade._replace(at_end=grade.at_end + last - grade.final)


def _with_heads(point: Point, facts: Facts, node: str, is_fixed: bool) -> Point:
    head = facts.value(node, "head")
    if head is None:
        return point
    if point.kind in ("tank", "jet"):
        point = point._replace(heads=Heads(head, head - (facts.value(node, "velocity_head") or 0.0)))
    if is_fixed and not facts.is_given(node, "head") and (point.kind != "tank" or point.is_sealed):
        point = point._replace(notes=(*point.notes, facts.found(node, "head")))
    return point


def with_lines_of_one_pipe(scene: Scene, facts: Facts, case: str) -> Scene:
    (reach,), (inlet, outlet) = scene.reaches, scene.points
    grade = _grade(facts, case, reach, 0.0)
    if not grade or not (grade.along or any(grade.at_devices)):
        return scene
    rise, weight = facts.value(case, "elevation_change") or 0.0, facts.value(case, "specific_weight")
    pressure, are_tanks = facts.value(case, "inlet_pressure"), inlet.kind == "tank"
    head = pressure / weight if pressure and weight else 0.0
    grade = grade._replace(head=head if are_tanks else head + grade.velocity_head)
    inlet, outlet = inlet._replace(level=0.0), outlet._replace(level=rise)
    # A pump whose head is only asked stands outside the two pressures, and so has no place between them.
    if pressure is not None and reach.has("pump") and not facts.mentions(case, ("outlet_pressure",)):
        return scene
    if are_tanks:
        inlet = inlet._replace(heads=Heads(head, head))
        outlet = outlet._replace(heads=Heads(grade.final, grade.final))
    scene = scene._replace(points=(inlet, outlet), reaches=(reach._replace(grade=grade),))
    return scene if are_tanks or (pressure is not None and weight) else _lifted(scene)


def _grade(facts: Facts, place: str, reach: Reach, head: float) -> Grade | None:
    """The losses of bends, and of fittings that are only added up, are spread along the pipe with its friction."""
    velocity_head, friction = facts.value(place, "velocity_head"), facts.value(place, "head_loss")
    if velocity_head is None or friction is None:
        return None
    losses = {
        each: facts.value(each.place, "minor_loss") or 0.0
        for each in facts.problem.layout.fittings.get(place, ())
    }
    drawn = {device.fitting for device in reach.devices}
    entering = leaving = 0.0
    for fitting, loss in losses.items():
        end = "" if fitting.place in drawn else end_of_pipe(fitting.name)
        is_change = fitting.place not in drawn and any(
            word in fitting.name.lower() for word in _CHANGES_OF_BORE
        )
        entering += loss if end == "entrance" or is_change else 0.0
        leaving += loss if end == "exit" and not is_change else 0.0
    in_devices = sum(loss for fitting, loss in losses.items() if fitting.place in drawn)
    spread = friction + (facts.value(place, "minor_loss") or 0.0) - entering - leaving - in_devices
    sign = -(reach.direction or 1)
    machines = {
        "pump": facts.value(place, "pump_head") or 0.0,
        "turbine": -(facts.value(place, "turbine_head") or 0),
    }
    at_devices = tuple(
        sign * (facts.value(device.fitting, "minor_loss") or 0.0) if device.fitting else machines[device.kind]
        for device in reach.devices
    )
    first, last = (entering, leaving) if sign < 0 else (leaving, entering)
    return Grade(head, velocity_head, sign * first, sign * spread, at_devices, sign * last)


def _lifted(scene: Scene) -> Scene:
    """With no pressure to go by, the lines are put a little above the pipe, where they suggest no suction."""
    grades = [reach.grade for reach in scene.reaches if reach.grade]
    levels = {point.name: point.level or 0.0 for point in scene.points}
    pressure_heads = [
        head - reach.grade.velocity_head - levels[end]
        for reach in scene.reaches
        if reach.grade
        for end, head in ((reach.start, reach.grade.head), (reach.end, reach.grade.final))
    ]
    size = max(abs(each.along) + each.velocity_head for each in grades)
    lift = max(size, max(levels.values()) - min(levels.values())) * 0.9 - min(pressure_heads)
    reaches = tuple(
        each._replace(grade=each.grade and each.grade._replace(head=each.grade.head + lift))
        for each in scene.reaches
    )
    return scene._replace(reaches=reaches, remark=_UNFIXED)
