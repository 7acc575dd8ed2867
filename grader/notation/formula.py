"""An expression as a tree, with its value, its dimension and its sympy form."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from grader.errors import AnswerError, DimensionError, quoted
from grader.notation.text import superscript
from grader.physics.kinds import Dimension, kind_of

MAX_EXPONENT = 100
_LARGEST_EXACT = 10**6

FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "cbrt": lambda x: math.pow(x, 1 / 3),
    "ln": math.log,
    "log10": math.log10,
    "exp": math.exp,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "abs": abs,
    "min": min,
    "max": max,
}
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negate": operator.neg,
}
_OPERATIONS = FUNCTIONS | _ARITHMETIC | {"^": math.pow}
_ROOTS = {"sqrt": 2, "cbrt": 3}
_PRECEDENCE = {"+": 1, "-": 1, "negate": 3, "*": 3, "/": 3, "^": 5}
_NO_DIMENSION = Dimension()


@dataclass(frozen=True)
class Constant:
    value: float
    text: str
    dimension: Dimension = _NO_DIMENSION
    has_unit: bool = False


@dataclass(frozen=True)
class Variable:
    name: str
    text: str
    value = None


@dataclass(frozen=True)
class Operation:
    """`value` is set when there is no variable below."""

    operator: str
    operands: tuple["Node", ...]
    value: float | None


Node = Constant | Variable | Operation


def operation(name: str, *operands: Node) -> Operation:
    """A new node. A constant one is worked out at once, so that no tree holds an impossible number."""
    node = Operation(name, operands, None)
    values = [operand.value for operand in operands if operand.value is not None]
    if name == "/" and operands[1].value == 0:
        raise AnswerError(f"{quoted(show(node))} divides by zero. Check it.")
    if name == "^" and abs(operands[1].value or 0) > MAX_EXPONENT:
        raise AnswerError(f"The power in {quoted(show(node))} is too large. Keep it within {MAX_EXPONENT}.")
    if len(values) < len(operands):
        return node
    try:
        value = _apply(name, values)
        if value == 0 and name in ("*", "/", "^", "exp") and all(values):
            raise OverflowError
    except OverflowError:
        raise AnswerError(f"{quoted(show(node))} is too large or too small to work out. Check it.") from None
    except (ArithmeticError, ValueError):
        raise AnswerError(f"{quoted(show(node))} has no real value. Check it.") from None
    return Operation(name, operands, value)


@dataclass(frozen=True)
class Formula:
    """An expression in `names`. `alternative` is the other reading of an ambiguous one, such as a/2b."""

    tree: Node
    names: frozenset[str]
    read_as: str
    alternative: "Formula | None" = None

    def evaluate(self, values: Mapping[str, float]) -> float:
        """The value in SI. Raises ArithmeticError or ValueError where the formula has none."""
        return _evaluate(self.tree, values)

    def dimension(self, dimensions: Mapping[str, Dimension]) -> Dimension:
        """Raises DimensionError where the formula's own terms do not fit together."""
        try:
            return _dimension(self.tree, dimensions)
        except DimensionError as error:
            raise DimensionError(str(error), self.read_as) from None

    def to_sympy(self, symbols: Mapping[str, Any]) -> Any:
        """The formula in these sympy symbols. Raises AnswerError if it cancels to an impossible value."""
        return _to_sympy(self.tree, symbols)


def formula_of(tree: Node, alternative: Formula | None = None) -> Formula:
    names = frozenset(leaf.name for leaf in leaves(tree) if isinstance(leaf, Variable))
    return Formula(tree, names, show(tree), alternative)


def leaves(node: Node) -> Iterator[Constant | Variable]:
    if isinstance(node, Operation):
        for operand in node.operands:
            yield from leaves(operand)
    else:
        yield node


def with_leaves(node: Node, change: Callable[[Constant | Variable], Node]) -> Node:
    """The tree with each leaf replaced by what `change` gives for it."""
    if isinstance(node, Operation):
        return operation(node.operator, *(with_leaves(operand, change) for operand in node.operands))
    return change(node)


def show(node: Node, context: int = 0) -> str:
    """The tree as text, bracketed wherever a reader could doubt it."""
    if not isinstance(node, Operation):
        is_compound = isinstance(node, Constant) and any(mark in node.text for mark in " ×/%°")
        return f"({node.text})" if is_compound and context >= _PRECEDENCE["*"] else node.text
    name, operands = node.operator, node.operands
    if name in FUNCTIONS:
        return f"{name}({', '.join(map(show, operands))})"
    level = _PRECEDENCE[name]
    first, last = operands[0], operands[-1]
    if name == "negate":
        text = "−" + show(first, level)
    elif name == "^":
        power = show(last, level + 1)
        text = show(first, level + 1) + (superscript(power) if power.isdecimal() else f"^{power}")
    else:
        is_quotient = name == "*" and isinstance(first, Operation) and first.operator == "/"
        left, right = show(first, level + is_quotient), show(last, level + 1)
        right = f"({right})" if right[0] == "−" else right
        times = " × " if right[0].isdigit() else "·"
        text = left + {"+": " + ", "-": " − ", "*": times, "/": "/"}[name] + right
    return f"({text})" if level < context else text


def _apply(name: str, values: list[float]) -> float:
    value: float = _OPERATIONS[name](*values)
    if not math.isfinite(value):
        raise OverflowError("the result is not finite")
    return value


def _evaluate(node: Node, values: Mapping[str, float]) -> float:
    if isinstance(node, Variable):
        return values[node.name]
    if isinstance(node, Operation) and node.value is None:
        return _apply(node.operator, [_evaluate(operand, values) for operand in node.operands])
    assert node.value is not None
    return node.value


def _dimension(node: Node, dimensions: Mapping[str, Dimension]) -> Dimension:
    if not isinstance(node, Operation):
        return dimensions[node.name] if isinstance(node, Variable) else node.dimension
    name, operands = node.operator, node.operands
    found = [_dimension(operand, dimensions) for operand in operands]
    if name in ("*", "/"):
        return found[0].times(found[1].power(1 if name == "*" else -1))
    if name in _ROOTS:
        return found[0].power(1 / _ROOTS[name])
    if name in ("+", "-", "min", "max", "abs", "negate"):
        return _common_dimension(node, found)
    if found[-1] != _NO_DIMENSION:
        role = "a power" if name == "^" else f"the argument of {name}"
        kind = kind_of(found[-1]).name
        raise DimensionError(f"{quoted(show(operands[-1]))} is {kind}, but {role} must be a pure number.")
    if found[0] == _NO_DIMENSION:
        return _NO_DIMENSION
    if operands[1].value is None:
        raise DimensionError(
            f"{quoted(show(operands[0]))} has a dimension, so its power must be a fixed number."
        )
    return found[0].power(operands[1].value)


def _common_dimension(node: Operation, found: list[Dimension]) -> Dimension:
    # A bare zero fits any dimension, as in max(0, head).
    terms = [(t, d) for t, d in zip(node.operands, found, strict=True) if t.value != 0 or d != _NO_DIMENSION]
    for term, dimension in terms[1:]:
        if dimension != terms[0][1]:
            verb = {"+": "added", "-": "subtracted"}.get(node.operator, "compared")
            raise DimensionError(
                f"{quoted(show(terms[0][0]))} is {kind_of(terms[0][1]).name} and {quoted(show(term))} is "
                f"{kind_of(dimension).name}, so they cannot be {verb}. Check for a missing factor or unit."
            )
    return terms[0][1] if terms else _NO_DIMENSION


def _to_sympy(node: Node, symbols: Mapping[str, Any]) -> Any:
    import sympy

    if isinstance(node, Variable):
        return symbols[node.name]
    if isinstance(node, Constant):
        return sympy.pi if node.text == "π" else _sympy_number(node.value, 1)
    operands = [_to_sympy(operand, symbols) for operand in node.operands]
    name = node.operator
    if name in _ROOTS:
        name, operands = "^", [operands[0], sympy.Rational(1, _ROOTS[name])]
    impossible = AnswerError(
        f"{quoted(show(node))} is too large to work out, or has no real value. Check it."
    )
    # Variables can cancel and leave a number, so the checks made while parsing are made again.
    if all(operand.is_number for operand in operands):
        try:
            value = _apply(name, [float(operand) for operand in operands])
        except (ArithmeticError, ValueError, TypeError):
            raise impossible from None
        if name not in _ARITHMETIC and not all(x.is_Rational or x is sympy.pi for x in operands):
            return _sympy_number(value, 1)
    if name == "^":
        if operands[1].is_number:
            operands[1] = _sympy_number(float(operands[1]), 12)
        if any(abs(number) > MAX_EXPONENT for number in operands[1].atoms(sympy.Number)):
            raise impossible
    renamed = {
        "^": sympy.Pow,
        "ln": sympy.log,
        "log10": lambda x: sympy.log(x, 10),
        "abs": sympy.Abs,
        # Comparing the arguments now would make sympy reason about them, with no bound on the time.
        "min": lambda *xs: sympy.Min(*xs, evaluate=False),
        "max": lambda *xs: sympy.Max(*xs, evaluate=False),
    }
    result = (_ARITHMETIC.get(name) or renamed.get(name) or getattr(sympy, name))(*operands)
    powers = [power.exp for power in result.atoms(sympy.Pow)]
    numbers = result.atoms(sympy.Number)
    if (
        result.has(sympy.zoo, sympy.nan, sympy.I)
        or any(not math.isfinite(float(number)) for number in numbers)
        or any(abs(number) > MAX_EXPONENT for power in powers for number in power.atoms(sympy.Number))
    ):
        raise impossible
    unwieldy = [n for n in numbers if n.is_Rational and max(abs(n.p), n.q) > _LARGEST_EXACT]
    return result.xreplace({number: sympy.Float(float(number)) for number in unwieldy})


def _sympy_number(value: float, largest_denominator: int) -> Any:
    import sympy

    ratio = sympy.Rational(value).limit_denominator(largest_denominator)
    return ratio if float(ratio) == value and abs(value) <= _LARGEST_EXACT else sympy.Float(value)
