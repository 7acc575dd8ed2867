"""A problem's sketch, or its author's picture, as one SVG with a description."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from hashlib import sha256
from typing import NamedTuple

from grader.explain.pump_curves import PumpChart, question_charts, solved_charts
from grader.explain.sketch.description import description, grade_lines_key
from grader.explain.sketch.scene import Scene
from grader.explain.sketch.scenes import scenes_of
from grader.render.sketch.arrangement import FITS_A_PHONE, WIDTH
from grader.render.sketch.canvas import NAMESPACE, QUIET, Canvas, number, svg_document
from grader.render.sketch.grade_lines import draw_key
from grader.render.sketch.lettering import LINE_HEIGHT, plain, wrapped
from grader.render.sketch.panel import Panel, draw_panel
from grader.render.sketch.pump_chart import pump_chart_svg
from grader.solver.solution import Solution
from grader.spec.picture import Picture
from grader.spec.problem import Problem

SCALE = 1.2
_PADDING = 4
_THINNEST, _THICKEST = 3.5, 9.0
_PICTURE_ROOM = 640, 480


class Figure(NamedTuple):
    name: str
    svg: str
    """A whole SVG document, with no script and no link."""
    paragraphs: tuple[str, ...]
    caption: str = ""
    is_wide: bool = False
    """Whether it would be too small to read if it were fitted to a phone."""
    is_abridged: bool = False
    """Whether it leaves values to the description, which must then be shown with it."""

    @property
    def element(self) -> str:
        """The SVG for inside an HTML page."""
        return self.svg.replace(NAMESPACE, "", 1)

    @property
    def description(self) -> str:
        return " ".join(self.paragraphs)


def question_figure(solution: Solution) -> Figure | None:
    """The sketch, which shows givens only, or the author's picture. None where there is nothing to show."""
    picture = solution.problem.picture
    return _picture(picture) if picture else _sketch(solution, is_solved=False)


def question_figures(solution: Solution, shares_pictures: bool = False) -> list[Figure]:
    """That figure, and each pump curve that is given as points.

    With `shares_pictures`, a picture only refers to the one copy that `shared_pictures` puts in the page.
    """
    picture = solution.problem.picture
    figure = (
        _picture(picture, is_reference=True) if picture and shares_pictures else question_figure(solution)
    )
    return [*filter(None, [figure]), *_pump_figures(question_charts(solution))]


def shared_pictures(problems: Iterable[Problem]) -> str:
    """An element that shows nothing, and holds the problems' pictures for a page of many students' sheets."""
    images = "".join(dict.fromkeys(_image(problem.picture) for problem in problems if problem.picture))
    return (
        f'<svg width="0" height="0" display="block" aria-hidden="true"><defs>{images}</defs></svg>'
        if images
        else ""
    )


def solved_figures(solution: Solution) -> list[Figure]:
    """The author's picture, and the sketch with what was found and with its grade lines. It gives answers away."""
    picture = solution.problem.picture
    return list(filter(None, [picture and _picture(picture), _sketch(solution, is_solved=True)]))


def operating_points(solution: Solution) -> list[Figure]:
    """Each pump's curve crossing its system's. They give answers away."""
    return _pump_figures(solved_charts(solution))


def _pump_figures(charts: Sequence[PumpChart]) -> list[Figure]:
    return [_pump_figure(chart, f"pump-{number}") for number, chart in enumerate(charts, 1)]


@lru_cache(maxsize=16)
def _pump_figure(chart: PumpChart, name: str) -> Figure:
    words = plain(chart.description)
    return Figure(name, pump_chart_svg(chart, SCALE), (words,), words)


def _sketch(solution: Solution, is_solved: bool) -> Figure | None:
    problem, scenes = solution.problem, scenes_of(solution, is_solved)
    if not scenes:
        return None
    figure = _drawn(scenes, problem.sketch == "plan")
    # Where the author wrote no statement, the one that is made up has every given.
    return figure if problem.statement or is_solved else figure._replace(is_abridged=False)


@lru_cache(maxsize=64)  # students with the same numbers have the same sketch
def _drawn(scenes: tuple[Scene, ...], as_plan: bool) -> Figure:
    panels = [draw_panel(scene, as_plan) for scene in _with_bores_in_pixels(scenes)]
    width = max(WIDTH, *(panel.canvas.room.extent.width for panel in panels)) + 2 * _PADDING
    frame, groups, top = Canvas(), list[str](), float(_PADDING)
    for scene, panel in zip(scenes, panels, strict=True):
        if groups:
            frame.line([(complex(0, top + 4), complex(width, top + 4))], QUIET, 0.5, takes_room=False)
            top += 12
        for line in wrapped(scene.title, 55):
            frame.text(line, complex(_PADDING, top + LINE_HEIGHT / 2), "start", is_bold=True)
            top += LINE_HEIGHT + 2
        box = panel.canvas.room.extent
        shift = f"{number(width / 2 - box.centre.real)} {number(top - box.top)}"
        groups.append(f'<g transform="translate({shift})">{panel.canvas.markup}</g>')
        top += box.height + _PADDING
        if panel.has_grade_lines:
            draw_key(frame, complex(width / 2 - 150, top + 10))
            top += 22
    paragraphs = tuple(map(plain, description(scenes)))
    is_wide = width > FITS_A_PHONE + 4 * _PADDING
    content = "".join([*groups, frame.markup])
    svg = svg_document(content, width, top, "Sketch", " ".join(paragraphs), 1 if is_wide else SCALE)
    return Figure(
        "sketch", svg, paragraphs, _caption(scenes, panels), is_wide, any(each.is_abridged for each in panels)
    )


def _with_bores_in_pixels(scenes: Sequence[Scene]) -> Iterator[Scene]:
    """A wider bore is drawn wider, but not in proportion."""
    bores = sorted({reach.bore for scene in scenes for reach in scene.reaches if reach.bore})
    step = min((_THICKEST - _THINNEST) / max(len(bores) - 1, 1), 3)
    widths: dict[float | None, float] = {
        bore: round(_THINNEST + rank * step, 1) for rank, bore in enumerate(bores) if len(bores) > 1
    }
    for scene in scenes:
        yield scene._replace(
            reaches=tuple(each._replace(bore=widths.get(each.bore)) for each in scene.reaches)
        )


def _caption(scenes: Sequence[Scene], panels: Sequence[Panel]) -> str:
    if all(panel.is_plan for panel in panels):
        return "Plan, not to scale."
    for scene, panel in zip(scenes, panels, strict=True):
        if panel.has_grade_lines:
            own = ", and each panel has its own scale" * (sum(each.has_grade_lines for each in panels) > 1)
            return f"Only heads and stated levels are to scale{own}. {grade_lines_key(scene)}"
    return "Not to scale."


def _picture(picture: Picture, is_reference: bool = False) -> Figure:
    content = f'<use href="#{_name_of(picture)}"/>' if is_reference else _image(picture)
    words = plain(picture.description)
    return Figure("picture", svg_document(content, *_size_of(picture), "Figure", words, 1), (words,))


@lru_cache(maxsize=16)
def _image(picture: Picture) -> str:
    """In an `<image>` a browser runs no script and fetches nothing, whatever the file holds."""
    width, height = _size_of(picture)
    address = f"data:{picture.media_type};base64,{b64encode(picture.content).decode()}"
    return f'<image id="{_name_of(picture)}" width="{width}" height="{height}" href="{address}"/>'


def _name_of(picture: Picture) -> str:
    return f"picture-{sha256(picture.content).hexdigest()[:12]}"


def _size_of(picture: Picture) -> tuple[int, int]:
    scale = min(1.0, _PICTURE_ROOM[0] / picture.width, _PICTURE_ROOM[1] / picture.height)
    return max(round(picture.width * scale), 1), max(round(picture.height * scale), 1)
