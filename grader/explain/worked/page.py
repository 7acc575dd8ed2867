"""The page that a worked solution is written on: what is on it so far, and how a key or a formula is shown."""

from collections.abc import Callable, Collection, Iterable
from functools import partial

from grader.engine.equation import Expr
from grader.engine.keys import key_of, split_key
from grader.engine.plan import Block
from grader.errors import sentence
from grader.explain.worked.definitions import is_constant
from grader.explain.worked.figures import Figures, number_text
from grader.explain.worked.items import Calculation, Element, Heading, Item, Kind, Line, Words
from grader.explain.worked.shorthand import Shorthand
from grader.model.formulas import keys_in
from grader.notation.typeset import Node, as_text, layout
from grader.notation.units import with_unit
from grader.physics.quantities import BORE, ROUGHNESS
from grader.solver.solution import Solution
from grader.spec.layout import spoken

_OF_THE_PIPE_ITSELF = (*BORE, *ROUGHNESS, "length", "hazen_williams_c", "nominal_size")


class Page:
    def __init__(
        self,
        solution: Solution,
        shorthand: Shorthand,
        figures: Figures,
        work_out: Callable[["Page", list[str]], None],
        write_block: Callable[["Page", Block], None],
    ) -> None:
        """`work_out` writes the steps to some keys, and `write_block` writes one block."""
        self.write_block = partial(write_block, self)
        self.solution, self.shorthand, self.figures, self._work_out = solution, shorthand, figures, work_out
        self.layout = solution.problem.layout
        self.items: list[Item] = []
        self.producers: dict[str, Block] = dict(solution.model.derivation.producers)
        """Once the trials in a block have settled, its keys follow from them step by step."""
        self.begun: set[Block] = set()
        """The blocks that have been, or are being, written."""
        self.explained: set[str] = set()
        """The keys that have had their remark: a Reynolds number's regime, or a flow that several pipes carry."""
        self.in_loss_tables: set[str] = set()
        self.asked_units = {
            key: solution.shown_unit(part) for part in solution.problem.parts for key in part.keys
        }
        for key, unit in list(self.asked_units.items()):
            if (written := shorthand.of(key)).is_Symbol and written.name in shorthand.shared:
                self.asked_units.setdefault(written.name, unit)
        self._case = ""
        self._found: set[str] = set()

    def need(self, *wanted: Expr | str) -> None:
        """See that these keys, and those of these expressions, have been found."""
        written = (self.shorthand.of(each) if isinstance(each, str) else each for each in wanted)
        if keys := [key for each in written for key in keys_in(each) if key not in self.figures]:
            self._work_out(self, keys)

    def enter(self, place: str) -> None:
        if (case := self.layout.case_of(place)) != self._case:
            self._case = case
            if self.items and isinstance(self.items[-1], Heading):
                self.items.pop()
            self.items.append(Heading(f"Case: {spoken(case)}" if case else "The cases together"))

    def add(self, title: str, by: str, *body: Element, kind: Kind = "step") -> None:
        earlier, self._found = (
            self._found,
            {key for key in self.figures if key not in self.solution.start.values},
        )
        finds = {
            self.shorthand.stands_for.get(key, key) for key in self._found - earlier
        } & self.producers.keys()
        self.items.append(
            Calculation(title, "" if by.lower() in title.lower() else by, body, tuple(sorted(finds)), kind)
        )

    def name(self, place: str) -> str:
        """A place in running text."""
        return spoken(self._within_case(place))

    def _within_case(self, place: str) -> str:
        """A place as the author calls it. Its case is left out while the working is in that case."""
        case = self.layout.case_of(place)
        return place.removeprefix(case).lstrip(".") if case == self._case else place

    def _subscript(self, key: str) -> str:
        place, _ = split_key(key)
        kind, case = self.layout.kinds.get(place), self.layout.case_of(place)
        if kind == "fitting":
            pipe, own = split_key(place)
            fittings = (each.place for its in self.layout.fittings.values() for each in its)
            is_alone = (
                sum(split_key(each)[1] == own and self.layout.case_of(each) == case for each in fittings) == 1
            )
            return self._within_case(key_of(case if is_alone else pipe, own))
        if kind == "pipe" and (
            key in self.shorthand.shared
            or key in self.shorthand.sole
            or len(self.layout.systems[case].pipes) == 1
        ):
            return self._within_case(case)
        return self._within_case(place)

    def symbol(self, key: str) -> Node:
        if is_constant(key):
            return self.plain_symbol(key)
        return self.plain_symbol(key)._replace(below=self._subscript(key).replace(".", ","))

    def plain_symbol(self, key: str) -> Node:
        if is_constant(key):
            self.figures.take(key)
            return self.value(key)
        place, name = split_key(key)
        is_sum = name == "loss_coefficient" and self.layout.fittings.get(place)
        return Node("symbol", "Σ" * bool(is_sum) + self.shorthand.quantities[name].symbol)

    def label(self, key: str) -> str:
        place, name = split_key(key)
        if name == "loss_coefficient" and self.layout.fittings.get(place):
            return "sum of the fittings' K"
        is_one_loss = name == "loss_coefficient" and self.layout.kinds.get(place) in ("fitting", "jet")
        return "loss coefficient" if is_one_loss else self.shorthand.quantities[name].label

    def title(self, key: str) -> str:
        """What the key is, and where."""
        place = split_key(key)[0]
        kind, where = self.layout.kinds.get(place, "case"), self._subscript(key)
        if kind == "case" or where == self._within_case(self.layout.case_of(place)):
            return sentence(self.label(key))
        within = "of pipe" if split_key(key)[1] in _OF_THE_PIPE_ITSELF else "in pipe"
        preposition = {"pipe": within, "fitting": "of the"}.get(kind, "at")
        return sentence(f"{self.label(key)} {preposition} {spoken(where)}")

    def heading(self, key: str, symbol: Node | None = None) -> Words:
        """For a column of the key's values."""
        unit = self.figures.unit(key).text
        return (symbol or self.symbol(key), f" ({unit})" if unit else "")

    def value(self, key: str) -> Node:
        return Node("value", self.figures.text(key))

    def size(self, key: str) -> str:
        """For a cell of a table: the key's digits, with no sign, or a dash if it has not been found."""
        if self.shorthand.of(key) == 0:
            return "0"
        keys = keys_in(self.shorthand.of(key))
        is_found = self.shorthand.multiple(key) in (1, -1) and keys[0] in self.figures
        return self.figures.digits(keys[0]).lstrip("−") if is_found else "–"

    def formula(self, expression: Expr) -> Node:
        return layout(expression, self.symbol)

    def numbers(self, expression: Expr, but: Collection[str] = ()) -> Node:
        return layout(expression, lambda key: self.symbol(key) if key in but else self.value(key))

    def equation(self, left: Expr, right: Expr) -> Line:
        return Line((self.formula(left), self.formula(right)))

    def chain(self, key: str, formula: Expr) -> Line:
        """Find the key: its symbol, the formula, the numbers and the result."""
        numbers = self.numbers(formula)
        self.figures.find(key, formula)
        return distinct([self.symbol(key), self.formula(formula), numbers, *self.result(key)])

    def worked_out(self, expression: Expr, like: str) -> Line:
        """An expression that has no symbol of its own, with the unit and figures that the key `like` would have."""
        value = self.figures.evaluated(expression)
        text = with_unit(number_text(value, self.figures.count_for(like, value)), self.figures.unit(like))
        result = self.numbers(expression) if expression.is_Symbol or expression == 0 else Node("value", text)
        return distinct([self.formula(expression), self.numbers(expression), result])

    def result(self, key: str) -> list[Node]:
        """The value, and again in the unit that is asked for."""
        unit = self.asked_units.get(key, self.figures.unit(key))
        texts = [
            self.figures.text(key),
            *([] if unit == self.figures.unit(key) else [self.figures.text_in(key, unit)]),
        ]
        return [Node("value", each) for each in texts]

    def found(self, key: str) -> Line:
        return distinct([self.symbol(key), *self.result(key)])


def distinct(nodes: Iterable[Node]) -> Line:
    """Where a formula is a bare number or symbol, some sides of its line are the same."""
    sides: dict[str, Node] = {}
    for node in nodes:
        sides.setdefault(as_text(node).replace(" ", ""), node)
    return Line(tuple(sides.values()))
