"""One relation solved for one quantity: its formula, the numbers, and the result."""

from collections.abc import Iterable

from grader.engine.equation import Expr
from grader.engine.keys import key_of, split_key
from grader.engine.plan import Step
from grader.engine.program import compile_blocks, run
from grader.engine.relation import LAW_ERROR, Link
from grader.engine.shaped import Tabulated
from grader.explain.worked.definitions import definition_of
from grader.explain.worked.items import Element, Line, Remark
from grader.explain.worked.laws import relation_title, usual_form
from grader.explain.worked.page import Page, distinct
from grader.model.formulas import keys_in, solved_for, symbol, value_of
from grader.notation import format_number
from grader.notation.typeset import Node, layout
from grader.physics.defaults import DEFINITION
from grader.physics.friction import HAZEN_WILLIAMS
from grader.physics.quantities import REGIMES
from grader.physics.regimes import TURBULENT


class Written:
    """A step as the page has it. Its `key` is empty where the page has no such step."""

    def __init__(self, page: Page, step: Step) -> None:
        self._page, self.step, self.link = page, step, step.link
        self.key = page.shorthand.shown(step.key)
        self.left, self.right = usual_form(page, step.link)
        self.inputs = [key for key in keys_in(self.left, self.right) if key != self.key]
        self.formula: Expr | None = solved_for(self.left, self.right, self.key) if self.key else None
        relation = step.link.relation
        if relation.doubt and not (self.left.is_Symbol or relation.name == HAZEN_WILLIAMS.name):
            self.formula = None  # a friction law is recognised in its own form
        self._is_tabulated = isinstance(relation.equation, Tabulated)

    def find(self) -> None:
        """Work the key out from the printed values."""
        page = self._page
        if self.formula is not None and not self._is_tabulated:
            page.figures.find(self.key, self.formula)
            return
        values = {key: page.figures.reference.get(key, 1.0) for key in self.link.variables}
        carried = {key: page.figures.si(key) for key in self.inputs}
        for key in values.keys() - {self.step.key}:
            written = page.shorthand.of(key)
            if split_key(key)[1] != LAW_ERROR and carried.keys() >= set(keys_in(written)):
                values[key] = value_of(written, carried)
        multiple = page.shorthand.multiple(self.step.key)
        if multiple and run(compile_blocks([self.step]), values):
            page.figures.put(self.key, values[self.step.key] / multiple)
        else:
            page.figures.take(self.key)

    def in_any_pipe(self) -> Line:
        """With no subscripts, for a formula that serves them all."""
        page = self._page
        flows = keys_in(page.shorthand.of(key_of(self.link.case, "flow_rate")))

        def leaf(key: str) -> Node:
            return page.plain_symbol("flow_rate" if key in flows else key)

        left, right = (self.left, self.right) if self.formula is None else (symbol(self.key), self.formula)
        return distinct([layout(left, leaf), layout(right, leaf)])

    def in_symbols(self) -> Line:
        page = self._page
        if self.formula is None:
            return page.equation(self.left, self.right)
        return distinct([page.symbol(self.key), page.formula(self.formula)])

    def in_full(self) -> list[Element]:
        page = self._page
        if self.formula is not None and not self._is_tabulated:
            return [page.chain(self.key, self.formula)]
        self.find()
        if self._is_tabulated:
            return self._read_from_table()
        numbers = Line(tuple(page.numbers(side, but=[self.key]) for side in (self.left, self.right)))
        return [self.in_symbols(), numbers, page.found(self.key)]

    def _read_from_table(self) -> list[Element]:
        page, (argument,) = self._page, self.inputs
        at = (page.symbol(argument), f" = {page.figures.text(argument)}")
        if self.link.relation.name == "pump_curve":
            return [
                Remark(("Read from a smooth curve through its points, at ", *at, ".")),
                page.found(self.key),
            ]
        schedule = page.solution.start.givens[key_of(self.link.case, "schedule")].text
        pipes = page.solution.problem.tables.schedule(schedule)
        page.figures.take(self.key)
        chosen = next(at for at, each in enumerate(pipes) if each.bore >= page.figures.reference[argument])
        unit = page.figures.unit(argument)
        bores = [
            f"{each.name} has a bore of {format_number(unit.from_si(each.bore))} {unit}" for each in pipes
        ]
        too_small = f"{bores[chosen - 1]}, which is too small. " if chosen else ""
        words = ("The bore must be at least ", *at, f". {too_small}{bores[chosen]}, which will do.")
        return [Remark(words), Line((page.symbol(self.key), page.result(self.key)[-1]))]


def formulas(lines: Iterable[Line]) -> list[Line]:
    """Each once, and none that says nothing, as ε/D = ε/D."""
    return [each for each in dict.fromkeys(lines) if len(each.sides) > 1]


def write_step(page: Page, step: Step) -> None:
    case = step.link.case
    if step.link.relation.name == "regime":
        write_regime(page, case)
        return
    written = Written(page, step)
    if not written.key or written.key in page.figures:
        return
    page.need(*written.inputs)
    if is_justified_by_regime(step.link) and not _leads_to_reynolds(page, written):
        write_regime(page, case)
    page.enter(case)
    page.add(page.title(written.key), _by(page, step.link, step.key), *written.in_full())


def _leads_to_reynolds(page: Page, written: Written) -> bool:
    """Then the law comes first, and the regime confirms it afterwards."""
    case = written.link.case
    if regime_decider(page, case) in page.figures:
        return False
    return written.step.key in page.solution.model.derivation.sources(key_of(case, TURBULENT.quantity))


def _by(page: Page, link: Link, key: str) -> str:
    """Nothing, for a relation that only says what the key is."""
    relation = link.relation
    if relation.name == DEFINITION:
        definition = definition_of(page.solution.problem, link)
        return definition.name if definition else ""
    is_its_meaning = link.is_forwards(key) and relation.source in ("Definition", "Geometry")
    return (
        ""
        if is_its_meaning or relation.name in ("crane_factor", "standard_size")
        else relation_title(page, link)
    )


def is_justified_by_regime(link: Link) -> bool:
    return bool(link.relation.is_law and link.relation.guard)


def regime_decider(page: Page, case: str) -> str:
    """The key under which the page has the case's Reynolds number."""
    key = key_of(case, TURBULENT.quantity)
    return next(iter(keys_in(page.shorthand.of(key))), key)


def regime_of(page: Page, case: str) -> tuple[str, str]:
    """Its name, and where the Reynolds number lies."""
    values = page.solution.values
    low, high = (format_number(values[key_of(case, end)]) for end in (TURBULENT.low, TURBULENT.high))
    regime = int(values[key_of(case, "regime")])
    return REGIMES[regime], (f"below {low}", f"between {low} and {high}", f"above {high}")[regime]


def write_regime(page: Page, case: str) -> None:
    """Once for each Reynolds number, where the problem has one."""
    key = key_of(case, "regime")
    if key not in page.producers or key not in page.solution.values:
        return
    if page.shorthand.is_still(case) or (decider := regime_decider(page, case)) in page.explained:
        return
    page.explained.add(decider)
    page.need(decider)
    page.enter(case)
    name, where = regime_of(page, case)
    words = (page.symbol(decider), f" = {page.figures.text(decider)} is {where}, so the flow is {name}.")
    page.add(
        page.title(decider).replace(page.label(decider), "Flow regime", 1), "", Remark(words), kind="regime"
    )
