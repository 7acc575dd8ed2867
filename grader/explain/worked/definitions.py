"""An author's formula as they wrote it. The engine holds its constants as bare numbers in SI; here they have units."""

from grader.engine.equation import Expr
from grader.engine.keys import split_key
from grader.engine.relation import Link
from grader.model.formulas import sides, symbol
from grader.model.start import wording_of
from grader.notation.formula import Constant, Node, Variable, formula_of, leaves, with_leaves
from grader.physics.defaults import DEFINITION
from grader.spec.problem import Definition, Problem

_CONSTANT = "constant "


def definition_of(problem: Problem, link: Link) -> Definition | None:
    """None for a relation that is not the author's."""
    if link.relation.source or link.relation.name not in (DEFINITION, "pump_curve"):
        return None
    name = split_key(sides(link)[0].name)[1]
    definitions = wording_of(problem.base or problem, link.case).definitions
    return next(each for each, _ in definitions if split_key(each.key)[1] == name)


def is_constant(key: str) -> bool:
    return key.startswith(_CONSTANT)


def with_units(definition: Definition, link: Link, constants: dict[Constant, str]) -> Expr:
    """The formula in keys. Each constant that has a dimension gets one too, which is added to `constants`."""

    def key_for(name: str) -> str:
        plain = split_key(name)[1]
        dotted = (key for variable, key in link.keys.items() if variable.endswith(f".{plain}"))
        return link.keys.get(name) or link.keys.get(plain) or next(dotted)

    def keyed(node: Constant | Variable) -> Node:
        if isinstance(node, Variable):
            return Variable(key_for(node.name), node.text)
        if any(node.dimension):
            return Variable(constants.setdefault(node, f"{_CONSTANT}{len(constants)}"), node.text)
        return node

    formula = formula_of(with_leaves(definition.formula.tree, keyed))
    return formula.to_sympy({key: symbol(key) for key in formula.names})


def has_constants(definition: Definition) -> bool:
    return any(isinstance(each, Constant) and any(each.dimension) for each in leaves(definition.formula.tree))


def needs_kelvin(problem: Problem, link: Link) -> bool:
    """Whether it is the author's and has a temperature in it, for which degrees Fahrenheit would not do."""
    if (definition := definition_of(problem, link)) is None:
        return False
    dimensions = [each.dimension for each in leaves(definition.formula.tree) if isinstance(each, Constant)]
    dimensions += [problem.quantity(key).kind.dimension for key in link.variables]
    return any(each.temperature for each in dimensions)
