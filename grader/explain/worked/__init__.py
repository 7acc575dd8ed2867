"""The worked solution as data: formula, numbers and result, all from the derivation that marks."""

from grader.engine.keys import key_of, split_key
from grader.engine.relation import Link
from grader.explain.summary import accepted_text, prompt_text, reference_text
from grader.explain.worked.assumptions import assumptions_of
from grader.explain.worked.definitions import needs_kelvin
from grader.explain.worked.figures import Figures, figures_supported, rounded
from grader.explain.worked.formula_parts import write_formula
from grader.explain.worked.items import Answer, Element, Remark
from grader.explain.worked.page import Page
from grader.explain.worked.route import work_out, write_block
from grader.explain.worked.shorthand import Shorthand
from grader.explain.worked.starting_values import data_for
from grader.explain.worked.steps import is_justified_by_regime, write_regime
from grader.solver.solution import Solution
from grader.spec.problem import Part

_FIGURES_CARRIED = (4, 5, 6, 7)
_MOST_DRIFT = 1e-3


class Worked:
    """`data` is what the working starts from; `items` are its steps, with each answer where it is reached.

    It carries the fewest figures that lead to the reference's answers. Those have as many figures as their bands
    support, or `answer_figures`.
    """

    def __init__(self, solution: Solution, us: bool | None = None, answer_figures: int = 0) -> None:
        self._solution, self._answer_figures = solution, answer_figures
        problem, model = solution.problem, solution.model
        us = problem.uses_us_units if us is None else us
        us = us and not any(needs_kelvin(problem, link) for link in model.derivation.links_for(model.goals))
        shorthand = Shorthand(solution)
        for count in _FIGURES_CARRIED:
            figures = Figures(solution, shorthand.quantities, shorthand.reference, us, count)
            page = Page(solution, shorthand, figures, work_out, write_block)
            for part in problem.parts:
                self._write(page, part)
            if all(
                self._is_reached(page, part, key)
                for part in filter(_is_numerical, problem.parts)
                for key in part.keys
            ):
                break
        self.items = page.items
        self.data: list[Element] = list(data_for(page))
        self.assumptions = list(assumptions_of(solution))

    @property
    def answers(self) -> list[Answer]:
        return [item for item in self.items if isinstance(item, Answer)]

    def _write(self, page: Page, part: Part) -> None:
        solution = self._solution
        if part.form == "formula":
            write_formula(page, part)
        elif part.form == "regime":
            write_regime(page, split_key(page.layout.in_lone_pipe(part.keys[0]))[0])
        else:
            page.need(*part.keys)
            for key in part.keys:
                _write_under_its_own_name(page, key)
            # A law that was used before its Reynolds number was known is justified afterwards.
            for link in solution.model.derivation.links_for(part.keys):
                if is_justified_by_regime(link) and (not page.layout.systems or _shows_its_guard(page, link)):
                    write_regime(page, link.case)
        page.items.append(
            Answer(
                part,
                prompt_text(solution, part),
                self._answer(page, part),
                reference_text(solution, part),
                accepted_text(solution, part),
            )
        )

    def _figures_in(self, part: Part, key: str) -> int:
        return self._answer_figures or figures_supported(self._solution, part, key)

    def _answer(self, page: Page, part: Part) -> str:
        solution = self._solution
        if self._answer_figures or not _is_numerical(part):
            return reference_text(solution, part)
        return " to ".join(
            page.figures.text_in(key, solution.shown_unit(part), self._figures_in(part, key))
            for key in part.keys
        )

    def _is_reached(self, page: Page, part: Part, key: str) -> bool:
        """Whether the working's rounding has left the answer as the reference has it."""
        solution, unit = self._solution, self._solution.shown_unit(part)
        carried, exact, figures = page.figures.si(key), solution.values[key], self._figures_in(part, key)
        if abs(carried - exact) > _MOST_DRIFT * solution.scale(key).size(exact) + 1e-12:
            return False
        # With two figures to spare, they differ only where the reference is all but halfway between two roundings.
        return page.figures.count >= figures + 2 or (
            rounded(unit.from_si(carried), figures) == rounded(unit.from_si(exact), figures)
        )


def _is_numerical(part: Part) -> bool:
    return part.form in ("number", "range")


def _shows_its_guard(page: Page, link: Link) -> bool:
    guard = link.relation.guard
    return guard is not None and key_of(link.case, guard.quantity) in page.figures


def _write_under_its_own_name(page: Page, key: str) -> None:
    """For an asked key that the working has had under another name, or none."""
    if key not in page.shorthand or key in page.figures:
        return
    place, name = split_key(key)
    written = page.shorthand.of(key)
    page.enter(place)
    body: list[Element] = [page.chain(key, written)]
    system = page.layout.system_of(place)
    if name == "flow_rate" and system and place in system.pipes and page.figures.number(key) < 0:
        start, end = (page.name(each) for each in system.pipes[place][1:3])
        body.append(
            Remark(f"It is negative because it is measured from {start} to {end}, and runs the other way.")
        )
    elif (
        written.is_Symbol
        and written.name in page.shorthand.shared
        and page.result(key) == page.result(written.name)
    ):
        return
    page.add(page.title(key), "", *body)
