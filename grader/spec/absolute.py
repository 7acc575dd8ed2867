"""Definitions that work in absolute pressure, such as a gas law."""

from collections.abc import Iterator, Mapping

from grader.engine.keys import key_of, split_key
from grader.notation.formula import Constant, Node, Variable, formula_of, operation, with_leaves
from grader.physics.kinds import PRESSURE
from grader.physics.quantities import QUANTITIES, STANDARD_ATMOSPHERE
from grader.spec.problem import Definition, Given
from grader.spec.reader import Reader

ATMOSPHERE = "atmospheric_pressure"
_ENDS = [name for name, quantity in QUANTITIES.items() if quantity.has_reference]


def in_gauge_terms(
    definitions: tuple[Definition, ...], givens: Mapping[str, Given], reader: Reader
) -> Iterator[Definition]:
    """The definitions as the solver needs them, since it holds the pressure at each end as gauge.

    Beside `inlet_pressure: 30 psia`, the `inlet_pressure` of a definition is 30 psi, as the author wrote it.
    """
    taken = {definition.key for definition in definitions} | givens.keys()
    for definition in definitions:
        own_case, name = split_key(definition.key)
        formula = definition.formula
        shared = _gauge_tree(name, formula.tree, own_case, givens, reader)
        yield definition if shared is formula.tree else definition._replace(formula=formula_of(shared))
        for case in () if own_case or "." in "".join(formula.names) else reader.cases:
            tree = _gauge_tree(name, formula.tree, case, givens, reader)
            if tree != shared and key_of(case, name) not in taken:
                yield definition._replace(key=key_of(case, name), formula=formula_of(tree))


def _gauge_tree(name: str, tree: Node, case: str, givens: Mapping[str, Given], reader: Reader) -> Node:
    """One absolute pressure makes all those of a definition absolute, so that their difference is right."""

    def given(key: str, beside: str) -> Given | None:
        """The given for the name `beside`, in the case that `key` belongs to."""
        return givens.get(key_of(split_key(key)[0] or case, beside)) or givens.get(beside)

    def is_absolute(key: str) -> bool:
        # An end that is not given is measured in the same way as the one that is.
        stated = filter(None, (given(key, end) for end in (split_key(key)[1], *_ENDS)))
        return next((each.unit is not None and each.unit.reference == "absolute" for each in stated), False)

    def atmosphere(key: str) -> Node:
        if given(key, ATMOSPHERE) and reader.quantities[ATMOSPHERE] is QUANTITIES[ATMOSPHERE]:
            local = key_of(split_key(key)[0], ATMOSPHERE)
            return Variable(local, local)
        return Constant(STANDARD_ATMOSPHERE, f"{STANDARD_ATMOSPHERE:g} Pa", PRESSURE.dimension, has_unit=True)

    def lifted(node: Node) -> Node:
        if isinstance(node, Variable) and node.name in ends:
            return operation("+", node, atmosphere(node.name))
        return node

    ends = [key for key in (name, *formula_of(tree).names) if split_key(key)[1] in _ENDS]
    if not any(map(is_absolute, ends)):
        return tree
    absolute = with_leaves(tree, lifted)
    return operation("-", absolute, atmosphere(name)) if name in _ENDS else absolute
