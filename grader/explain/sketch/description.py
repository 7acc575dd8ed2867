"""A sketch in words, for a reader who cannot see it."""

from collections.abc import Iterable, Iterator, Sequence

from grader.errors import listed, sentence
from grader.explain.sketch.scene import Note, Point, Reach, Scene
from grader.explain.sketch.scenes import scenes_of
from grader.solver.solution import Solution

_KINDS = {"tank": "Tank", "jet": "Jet", "junction": "Point", "end": "Section"}
_SLOPES = {1: "A rising", 0: "A level", -1: "A falling"}


def figure_in_words(solution: Solution, is_solved: bool = False) -> list[str]:
    """For output that is only text: the author's picture, or else the sketch."""
    problem = solution.problem
    paragraphs = [f"Figure: {problem.picture.description}"] if problem.picture else []
    # With no statement of its own, a problem lists all that the sketch would show.
    is_news = is_solved or (problem.statement and not problem.picture)
    if is_news and (scenes := scenes_of(solution, is_solved)):
        first, *others = description(scenes)
        paragraphs += [f"Sketch: {first}", *others]
    return paragraphs


def description(scenes: Sequence[Scene]) -> list[str]:
    """Paragraphs that say all that the drawing's labels do."""
    return [paragraph for scene in scenes for paragraph in _paragraphs(scene)]


def _paragraphs(scene: Scene) -> Iterator[str]:
    title = f"{scene.title}. " if scene.title else ""
    if scene.reaches[0].name:
        yield title + " ".join(map(_point, scene.points))
        yield from map(_reach, scene.reaches)
    else:
        yield title + " ".join(_one_pipe(scene))
    if scene.has_grade_lines:
        yield grade_lines_key(scene)


def grade_lines_key(scene: Scene) -> str:
    has_pump = any(reach.has("pump") and reach.grade for reach in scene.reaches)
    return (
        f"The energy grade line falls with each loss{', and rises at the pump' * has_pump}."
        f" The hydraulic grade line lies one velocity head below it. {scene.remark}"
    ).strip()


def _with_notes(subject: str, notes: Iterable[Note]) -> str:
    facts = "; ".join(note.spoken for note in notes)
    return f"{subject}: {facts}." if facts else f"{subject}."


def _point(point: Point) -> str:
    kind = "Closed tank" if point.is_sealed else "Nozzle" if point.has_nozzle else _KINDS[point.kind]
    return _with_notes(f"{kind} {point.name}", point.notes)


def _reach(reach: Reach) -> str:
    first, second = (reach.end, reach.start) if reach.direction < 0 else (reach.start, reach.end)
    course = f"flows from {first} to {second}" if reach.direction else f"joins {first} and {second}"
    return " ".join([_with_notes(f"Pipe {reach.name} {course}", reach.notes), *_devices(reach)])


def _devices(reach: Reach) -> Iterator[str]:
    for device in reach.devices:
        if not device.fitting:
            end = "inlet" if device.kind == "pump" else "outlet"
            yield _with_notes(f"A {device.kind} is at its {end}", device.notes)
    if fittings := [device.name for device in reach.devices if device.fitting]:
        yield f"On it: {listed(fittings)}."


def _one_pipe(scene: Scene) -> Iterator[str]:
    (reach,), (inlet, outlet) = scene.reaches, scene.points
    slope = "A" if outlet.level is None else _SLOPES[(outlet.level > 0) - (outlet.level < 0)]
    end, conduit = "tank" if inlet.kind == "tank" else "point", "duct" if scene.section else "pipe"
    yield _with_notes(f"{slope} {conduit} runs from {end} 1 to {end} 2", reach.notes)
    yield from (
        _with_notes(sentence(f"{end} {each.name}"), each.notes) for each in scene.points if each.notes
    )
    yield from _devices(reach)
    if scene.section:
        shape = "a rectangle" if scene.section.shape == "rectangle" else "an annulus"
        yield _with_notes(f"Its cross-section is {shape}", scene.section.notes)
