"""Laying a formula out as it is written by hand: factors in the usual order, over one fraction bar.

`layout` gives a small tree, which is printed here as text and elsewhere as MathML.
"""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

import sympy

from grader.engine.equation import Expr
from grader.engine.keys import split_key
from grader.engine.symbolic import Constant
from grader.notation import format_number
from grader.notation.text import superscript
from grader.physics.quantities import WRITING_ORDER, Quantity

_WORD = re.compile(r"[^\W_]{3}")
_FUNCTION_NAMES = {"log10": "log₁₀", "log": "ln", "Abs": "abs", "Min": "min", "Max": "max"}


class Node(NamedTuple):
    """`kind` is one of: symbol, number, value, sum, negative, product, fraction, power, root, call, group,
    or struck, for a term that is crossed out.
    """

    kind: str
    text: str = ""
    parts: tuple["Node", ...] = ()
    below: str = ""
    """For a symbol, the pipe, node or case that it belongs to."""


Leaf = Callable[[str], Node]
"""How to show a key: as its symbol, or as its value."""


def formula_text(expression: Expr, quantities: Mapping[str, Quantity]) -> str:
    def leaf(key: str) -> Node:
        case, name = split_key(key)
        return Node("symbol", quantities[name].symbol, below=case)

    return as_text(layout(expression, leaf))


def layout(expression: Expr, leaf: Leaf) -> Node:
    if isinstance(expression, Constant):
        return Node("number", expression.name)
    if expression.is_Symbol:
        return leaf(expression.name)
    if expression.is_Add:
        terms = sorted(expression.args, key=lambda term: (_is_negative(term), _position(term)))
        first, *later = (layout(term, leaf) for term in terms)
        return Node("sum", parts=(first, *map(_grouped, later)))
    if _is_negative(expression):
        return Node("negative", parts=(_grouped(layout(-expression, leaf), "sum"),))
    if expression.is_Mul or expression.is_Rational or (expression.is_Pow and expression.exp.is_negative):
        return _fraction(expression, leaf)
    if expression.is_Pow:
        return _power(expression.base, expression.exp, leaf)
    if expression.is_Function or expression.args:
        name = expression.func.__name__
        return Node(
            "call", _FUNCTION_NAMES.get(name, name), tuple(layout(each, leaf) for each in expression.args)
        )
    return Node("number", "π" if expression == sympy.pi else format_number(float(expression), 6))


def _is_negative(expression: Expr) -> bool:
    return bool(expression.as_coeff_Mul()[0].is_negative)


def _position(factor: Expr) -> tuple[int, str]:
    """Numbers first, then quantities in their usual order, then brackets and functions."""
    base = factor.base if factor.is_Pow else factor
    if base.is_Mul:
        return min(
            (_position(each) for each in base.args if each.free_symbols - each.atoms(Constant)),
            default=(-1, ""),
        )
    if base.is_number or isinstance(base, Constant):
        return -2 if base.is_Number else -1, str(base)
    if not base.is_Symbol:
        return 100, str(base)
    name = split_key(base.name)[1].partition(" ")[0]
    return WRITING_ORDER.index(name if name in WRITING_ORDER else ""), base.name


def _fraction(expression: Expr, leaf: Leaf) -> Node:
    above, below = [], []
    for factor in sorted(_factors(expression), key=_position):
        if factor.is_Rational:
            above += [Node("number", str(factor.p))] * (factor.p != 1)
            below += [Node("number", str(factor.q))] * (factor.q != 1)
        elif factor.is_Pow and factor.exp.is_negative:
            below.append(_power(factor.base, -factor.exp, leaf))
        else:
            above.append(layout(factor, leaf))
    top = _product(above) if above else Node("number", "1")
    return Node("fraction", parts=(top, _product(below))) if below else top


def _factors(expression: Expr) -> list[Expr]:
    """sympy takes √(2g) apart; this puts it together again."""
    factors = list(sympy.Mul.make_args(expression))
    powers = [each for each in factors if each.is_Pow and each.exp.is_Rational and abs(each.exp) < 1]
    for degree in range(2, 6):
        roots = [each for each in powers if each.exp.q == degree]
        if len(roots) > 1:
            inside = sympy.Mul(*(root.base**root.exp.p for root in roots))
            factors = [each for each in factors if each not in roots]
            factors.append(sympy.Pow(inside, sympy.Rational(1, degree), evaluate=False))
    return factors


def _product(factors: list[Node]) -> Node:
    if len(factors) == 1:
        return factors[0]
    return Node("product", parts=tuple(_grouped(factor, "sum", "negative") for factor in factors))


def _power(base: Expr, exponent: Expr, leaf: Leaf) -> Node:
    body = layout(base, leaf)
    if exponent == 1:
        return body
    if exponent == sympy.S.Half:
        return Node("root", parts=(body,))
    if _is_short_decimal(exponent) and exponent != sympy.Rational(1, 5):
        raised = layout(sympy.Float(exponent), leaf)
    elif _is_short_decimal(1 / exponent) and exponent.p > 5:
        raised = Node("fraction", parts=(Node("number", "1"), layout(sympy.Float(1 / exponent), leaf)))
    else:
        raised = layout(exponent, leaf)
    plain = body.kind in ("symbol", "number", "value") and not _is_compound(body)
    return Node("power", parts=(body if plain else Node("group", parts=(body,)), raised))


def _is_short_decimal(number: Expr) -> bool:
    return bool(number.is_Rational and number.q > 1 and 1000 % number.q == 0)


def _is_compound(leaf: Node, marks: str = " /×−°") -> bool:
    """Whether a symbol such as ε/D, or a value with a unit or sign, needs brackets to hold it together."""
    return not leaf.parts and not leaf.below and any(mark in leaf.text for mark in marks)


def _grouped(node: Node, *kinds: str) -> Node:
    loose = node.kind in kinds or (
        not node.parts and (node.text.startswith("−") or (node.kind == "symbol" and _is_compound(node, "/")))
    )
    return Node("group", parts=(node,)) if loose else node


def needs_times(product: Node) -> bool:
    """Symbols stand side by side; numbers, and an author's words, need a sign between them."""
    first, *others = map(_first_leaf, product.parts)
    wordy = any(leaf.kind == "symbol" and _WORD.match(leaf.text) for leaf in (first, *others))
    return wordy or _has_value(product) or any(leaf.text[:1].isdigit() for leaf in others)


def _has_value(node: Node) -> bool:
    return node.kind == "value" or any(map(_has_value, node.parts))


def _first_leaf(node: Node) -> Node:
    return _first_leaf(node.parts[0]) if node.kind in ("power", "group", "root") else node


def _with_subscript(symbol: str, below: str) -> str:
    if symbol.startswith("|"):
        return f"|{_with_subscript(symbol.strip('|'), below)}|"
    return f"({symbol})_{below}" if "/" in symbol else f"{symbol}{',' if '_' in symbol else '_'}{below}"


def as_text(node: Node) -> str:
    parts = [as_text(part) for part in node.parts]
    match node.kind:
        case "symbol" if node.below:
            return _with_subscript(node.text, node.below)
        case "struck":
            return f"[{parts[0]}]"
        case "sum":
            later = zip(node.parts[1:], parts[1:], strict=True)
            terms = (
                f" − {text[1:]}" if part.kind == "negative" else f" + {as_text(_grouped(part))}"
                for part, text in later
            )
            return parts[0] + "".join(terms)
        case "negative":
            return f"−{parts[0]}"
        case "product":
            return (" × " if needs_times(node) else " ").join(parts)
        case "fraction":
            top, bottom = _grouped(node.parts[0], "sum"), node.parts[1]
            whole = bottom.kind in ("sum", "product", "fraction", "negative") or _is_compound(bottom, "/×−")
            if _is_compound(top.parts[-1] if top.kind == "product" else top, "/"):
                top = Node("group", parts=(top,))
            return f"{as_text(top)} / {f'({parts[1]})' if whole else parts[1]}"
        case "power":
            if parts[1].isdigit():
                return parts[0] + superscript(parts[1])
            return (
                f"{parts[0]}^({parts[1].replace(' / ', '/')})"
                if node.parts[1].parts
                else f"{parts[0]}^{parts[1]}"
            )
        case "root":
            return f"√({parts[0]})" if node.parts[0].parts or _is_compound(node.parts[0]) else f"√{parts[0]}"
        case "call" | "group":
            return f"{node.text}({', '.join(parts)})"
    return node.text
