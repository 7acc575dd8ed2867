"""Running planned blocks on floats."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import itemgetter

from grader.engine.inlining import Operation as Operation
from grader.engine.inlining import Source, inlined
from grader.engine.inlining import Values as Values
from grader.engine.keys import key_of
from grader.engine.memo import kept
from grader.engine.newton import Vector, newton
from grader.engine.numeric import NO_VALUE, by_key, classify
from grader.engine.plan import Block, Loop, Network
from grader.engine.relation import LAW_ERROR, Link
from grader.engine.roots import Residual, mismatch, roots

RUNS_BEFORE_INLINING = 200  # inlining takes about as long as it saves in this many


def compile_blocks(blocks: Iterable[Block]) -> list[Operation]:
    operations = []
    for block in blocks:
        if isinstance(block, Network):
            operations += solver_of(block).operations
        elif isinstance(block, Loop):
            operations.append(Operation(block.key, LoopSolver(block).nearest, 0, math.inf))
            operations += [_operation(*step) for step in block.steps]
        else:
            operations.append(_operation(*block))
    return operations


def run(operations: Iterable[Operation], values: Values) -> bool:
    """Add each result to `values`. Stops, and says so, at the first that is not physically possible."""
    try:
        for each in operations:
            value = each.function(values)
            if not each.low < value < each.high:
                return False
            values[each.key] = value
    except NO_VALUE:
        return False
    return True


class Program:
    """Operations that may be run many times. `run(values)` is as the function `run`, and gets faster with use."""

    def __init__(self, operations: list[Operation]) -> None:
        self.operations, self._runs = operations, 0
        self.run: Callable[[Values], bool] = self._counted

    def _counted(self, values: Values) -> bool:
        self._runs += 1
        if self._runs >= RUNS_BEFORE_INLINING:
            self.run = inlined(self.operations)
        return run(self.operations, values)


def run_all(operations: Iterable[Operation], values: Values) -> dict[str, float]:
    """Add every result that has a possible value. Returns the others that failed first, NaN if undefined."""
    failures: dict[str, float] = {}
    for each in operations:
        try:
            value = each.function(values)
            (values if each.low < value < each.high else failures)[each.key] = value
        except KeyError:
            continue  # it needs something that has already failed
        except NO_VALUE:
            failures[each.key] = math.nan
    return failures


def imbalance(link: Link) -> Callable[[Mapping[str, float]], float]:
    """How far a link is from holding, as a function of the values."""
    sides = by_key(link.relation.sides, *link.keys.values())
    return lambda values: mismatch(*sides(values))


def misprediction(law: Link) -> Callable[[Values], float]:
    """How far what a law predicts is from its prediction. Comparing its two sides could understate that."""
    own = _operation(law, law.keys[law.relation.gives])
    return lambda values: mismatch(values[own.key], own.function(values))


def exactness(link: Link) -> Operation:
    """Fails unless the link holds to rounding error. Its result goes under the empty key."""
    if link.relation.predicts:
        return Operation("", misprediction(link), -1e-9, 1e-9)
    sides = by_key(link.relation.sides, *link.keys.values())
    source = Source(f"isclose{link.relation.source_for(None)}", link.keys)
    return Operation("", lambda values: math.isclose(*sides(values)), 0, 2, source)


class LoopSolver:
    def __init__(self, loop: Loop) -> None:
        self._key = loop.key
        self._steps = Program([_operation(*step) for step in loop.steps])
        self._imbalance = imbalance(loop.closing)
        self._guards = [
            (each.deciding, each.relation.guard.position)
            for each in loop.links
            if each.deciding and each.relation.guard
        ]

    def residual(self, values: Values) -> Residual:
        return self._residual_in(dict(values))

    def _residual_in(self, trial: Values) -> Residual:
        """`trial` is left with the values of the latest guess."""

        def at(guess: float) -> float:
            trial[self._key] = guess
            try:
                return self._imbalance(trial) if self._steps.run(trial) else math.nan
            except NO_VALUE:
                return math.nan

        return at

    def solutions(self, values: Values) -> Iterator[float]:
        """Nearest first. A rerun starts from the reference, so its solution is a few trials away.

        A guarded relation can have stray roots where its guard does not hold. One of those is given only
        where there is no other, to show which guard does.
        """
        trial = dict(values)
        found, strays = False, []
        for root in roots(self._residual_in(trial), values.get(self._key, 1.0)):
            if all(classify(*deciding(trial)) == position for deciding, position in self._guards):
                found = True
                yield root
            else:
                strays.append(root)
        yield from () if found else strays[:1]

    def nearest(self, values: Values) -> float:
        return next(self.solutions(values), math.nan)


class NetworkSolver:
    """Its search starts from the values that the guessed keys already have."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._steps = [_across_guards(*step) for step in network.steps]
        self._sides = [by_key(each.relation.sides, *each.keys.values()) for each in network.closings]
        limits = [
            next(each for each in network.links if key in each.variables).limits(key) for key in network.keys
        ]
        self._is_log = [low > -1 for low, _ in limits]
        first, *others = zip(network.keys, limits, strict=True)
        self.operations = [
            Operation(first[0], self._solve, *first[1]),
            *(Operation(key, itemgetter(key), *its_limits) for key, its_limits in others),
            *self._steps,
        ]

    def _solve(self, values: Values) -> float:
        """Puts each guessed key into `values`, and returns the first. With no solution, it takes them out."""
        network = self._network
        try:
            start = [
                math.log(values[key]) if log else values[key]
                for key, log in zip(network.keys, self._is_log, strict=True)
            ]
            trial = values.copy()
            solved = newton(lambda point: self._residuals(trial, point), start, self._is_log, network.inverse)
        finally:
            for key in network.keys:
                values.pop(key, None)
        if solved is None:
            return math.nan
        network.inverse = network.inverse or solved.inverse
        self._put(values, solved.point)
        return values[network.key]

    def _put(self, values: Values, point: Vector) -> None:
        for key, log, each in zip(self._network.keys, self._is_log, point, strict=True):
            values[key] = math.exp(each) if log else each

    def _residuals(self, trial: Values, point: Vector) -> Vector | None:
        try:
            self._put(trial, point)
            for each in self._steps:
                trial[each.key] = each.function(trial)
            pairs = [sides(trial) for sides in self._sides]
            # Where every unknown is a size, ratios are nearly straight lines, and differences are far from it.
            if all(self._is_log):
                return [math.log(left / right) if left * right > 0 else left - right for left, right in pairs]
            residuals = [left - right for left, right in pairs]
            return residuals if math.isfinite(sum(residuals)) else None
        except NO_VALUE:
            return None


solver_of = kept(NetworkSolver)


@kept
def _operation(link: Link, key: str) -> Operation:
    relation, limits = link.relation, link.limits(key)
    if relation.doubt and link.predicts(key):
        # With the error kept outside it, a law is iterated once for the reference and both edges of a band.
        exact, error = _operation(relation.but(("doubt", None)).at(link.case), key), link.keys[LAW_ERROR]
        law, source = exact.function, exact.source
        scaled = source and source._replace(
            text=f"{{{LAW_ERROR}}} * ({source.text})", keys={LAW_ERROR: error, **source.keys}
        )
        return Operation(key, lambda values: values[error] * law(values), *limits, scaled)
    inputs, solved = relation.solved_for(link.variables[key])
    keys = {name: link.keys[name] for name in inputs}
    function = by_key(solved, *keys.values())
    if link.variables[key] != relation.unsigned:
        text = relation.source_for(link.variables[key])
        if "lambda " in text:  # an iteration is left to its own function, which remembers its latest results
            text = f"function({', '.join(f'{{{name}}}' for name in inputs)})"
        return Operation(key, function, *limits, Source(text, keys, solved))
    return Operation(key, lambda values: math.copysign(function(values), values.get(key, 1.0)), *limits)


@kept
def _across_guards(link: Link, key: str) -> Operation:
    """A law as a search needs it: its alternative where another guard holds, and a straight line between them."""
    own, guard, deciding = _operation(link, key), link.relation.guard, link.deciding
    if not (guard and deciding and link.relation.alternatives and link.predicts(key)):
        return own
    others = [each.unguarded().at(link.case) for each in link.relation.alternatives]
    decider = key_of(link.case, guard.quantity)

    def by_law(position: float, values: Values) -> float:
        if position == guard.position:
            return own.function(values)
        at_hand = next((each for each in others if each.variables.keys() - {key} <= values.keys()), link)
        return _operation(at_hand, key).function(values)

    def bridged(values: Values) -> float:
        value, low, high = deciding(values)
        if (position := classify(value, low, high)) != 1 or low == high:
            return by_law(position, values)
        values[decider] = low
        below = by_law(0, values)
        values[decider] = high
        above = by_law(2, values)
        values[decider] = value
        return float(below + (above - below) * (value - low) / (high - low))

    return Operation(key, bridged, own.low, own.high)
