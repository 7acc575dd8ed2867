"""Reading what a problem states: its givens and its definitions."""

import re
from difflib import get_close_matches
from functools import partial
from graphlib import CycleError, TopologicalSorter

from grader.engine.keys import key_of, split_key
from grader.errors import AnswerError
from grader.notation import Conventions, parse_definition, read_measure
from grader.notation.formula import Node, Operation, Variable, formula_of, with_leaves
from grader.physics import kinds
from grader.physics.quantities import QUANTITIES, RANGES, SIGNED, Quantity
from grader.physics.system_quantities import FITTING_QUANTITIES, SIZING_QUANTITIES, SYSTEM_QUANTITIES
from grader.spec.absolute import in_gauge_terms
from grader.spec.curves import read_curves
from grader.spec.document import KeyPath, canonical
from grader.spec.layout import Layout
from grader.spec.own_symbols import read_symbols
from grader.spec.places import Statement, read_places
from grader.spec.problem import Definition, Given
from grader.spec.reader import NAME, TABLE_NAMES, EntryError, Reader, spelled_as
from grader.spec.schema import ProblemFile
from grader.spec.values import read_given

MAX_TERMS = 1000
_MOST_COMPARED = 1000  # pairs of names, for spelling


def read_facts(file: ProblemFile, reader: Reader) -> tuple[dict[str, Given], tuple[Definition, ...]]:
    """The givens by key and the definitions. The author's own quantities are added to `reader`."""
    stated, curves = read_places(file, reader)
    formulas = [
        Statement(written, each.formula, ("define", written))
        for written, each in file.define.items()
        if each.formula is not None
    ]
    formulas += read_curves(curves, reader)
    own = _own_names(stated, formulas, reader)
    definitions, constants = _parse_definitions(formulas, own, reader)
    givens: dict[str, Given] = {}
    for written, text, path in stated + constants:
        with reader.entry(path, split_key(written)[1]):
            name = split_key(written)[1]
            if name in own and name not in reader.quantities:
                reading = read_measure(text if isinstance(text, str) else "", reader.conventions)
                reader.quantities[name] = _own_quantity(name, reading.unit.dimension)
            key = reader.resolve(written, TABLE_NAMES)
            if key in givens:
                line = reader.document.line(givens[key].path)
                raise EntryError("duplicate-key", f"'{key}' is already on line {line}. Keep one of the two.")
            givens[key] = read_given(split_key(key)[1], text, path, reader)
    names: dict[KeyPath, str] = {
        ("define", written): " ".join((each.name or "").split()) for written, each in file.define.items()
    }
    definitions = [each._replace(name=names.get(each.path, "")) for each in definitions]
    sound = _with_dimensions(definitions, givens, reader)
    read_symbols(file, reader)
    if reader.lost:
        return givens, sound
    return givens, _in_every_case(tuple(in_gauge_terms(sound, givens, reader)), givens, reader.layout)


def _own_names(stated: list[Statement], formulas: list[Statement], reader: Reader) -> set[str]:
    """Settles which standard quantities the problem has, and returns the names that are the author's own."""
    used = {word for each in formulas for word in re.findall(r"\w+", each.value)}
    named, defined = ({split_key(each.written)[1] for each in entries} for entries in (stated, formulas))
    if reader.layout.systems:
        reader.quantities |= SYSTEM_QUANTITIES
    if reader.layout.fittings:
        reader.quantities |= FITTING_QUANTITIES
    if "schedule" in map(canonical, named - used):
        reader.quantities |= SIZING_QUANTITIES
    standard = [*reader.quantities, *TABLE_NAMES]

    # A name of the author's own is a given only if a definition uses it; otherwise it is a typing slip.
    # Where a definition misspells such a name, the slip is the definition's.
    unknown = sorted(word[:100] for word in used.difference(named, defined, standard) if len(word) > 3)
    strangers = {name for name in named - used if not spelled_as(name, standard)}
    if len(unknown) * len(strangers) <= _MOST_COMPARED:
        used.update(name for word in unknown for name in get_close_matches(word, strangers, 1, 0.8))
    own = {name for name in named & used | defined if not spelled_as(name, standard)}
    own |= {"schedule"} & (named & used | defined)
    for name in {name for name, each in QUANTITIES.items() if each.is_recent} & (used | defined):
        texts = [each.value for each in (*stated, *formulas) if split_key(each.written)[1] == name]
        if not _all_fit(name, texts, reader):
            own.add(name)
            del reader.quantities[name]
    reader.own_names, reader.unused_names = own, strangers - own
    return own


def _all_fit(name: str, values: list[object], reader: Reader) -> bool:
    try:
        return all(read_given(name, text, (), reader) for text in values)
    except (EntryError, AnswerError):
        return False


def _parse_definitions(
    formulas: list[Statement], own: set[str], reader: Reader
) -> tuple[list[Definition], list[Statement]]:
    """The entries that are formulas, and those that are plain values and so count as givens."""
    plain = [name for name in (*reader.quantities, *own) if name not in (*RANGES, "regime")]
    definitions, constants = [], []
    for written, text, path in formulas:
        with reader.entry(path, str(path[-1])):
            if not NAME.fullmatch(split_key(written)[1]):
                raise EntryError(
                    "bad-value", f"'{written}' cannot be a name. Use letters, digits and underscores."
                )
            key = reader.resolve(written, own)
            if split_key(key)[1] not in plain:
                raise EntryError("bad-value", f"'{written}' cannot be defined. Choose another name.")
            # A large system has too many keys to offer them all to every formula.
            places = [each for each in reader.layout.kinds if each.lower() in text.lower()]
            names = {key_of(place, name) for place in (*places, *reader.cases) for name in plain}
            formula = parse_definition(text, names, reader.conventions)
            if formula.names or not _is_value(text, reader.conventions):
                definitions.append(Definition(key, formula, path))
            else:
                constants.append(Statement(key, text, path))
    return definitions, constants


def _in_every_case(
    definitions: tuple[Definition, ...], givens: dict[str, Given], layout: Layout
) -> tuple[Definition, ...]:
    """A definition among a system's pipes and nodes holds among those of each case too."""

    def moved(case: str, leaf: Node) -> Node:
        if isinstance(leaf, Variable) and "." in leaf.name:
            return Variable(key_of(case, leaf.name), leaf.text)
        return leaf

    taken = {each.key for each in definitions} | givens.keys()
    copies = [
        Definition(key_of(case, key), formula_of(with_leaves(formula.tree, partial(moved, case))), path, name)
        for key, formula, path, name in definitions
        if "." in "".join(formula.names) and not any(map(layout.case_of, (key, *formula.names)))
        for case in layout.systems
        if key_of(case, key) not in taken
    ]
    return (*definitions, *copies)


def _is_value(text: str, conventions: Conventions) -> bool:
    try:
        read_measure(text, conventions)
    except AnswerError:
        return False
    return True


def _with_dimensions(
    definitions: list[Definition], givens: dict[str, Given], reader: Reader
) -> tuple[Definition, ...]:
    """Each definition checked for dimensions, which for a new name also settles what it measures."""
    needs: dict[str, set[str]] = {}
    for definition in definitions:
        name = split_key(definition.key)[1]
        used = {split_key(key)[1] for key in definition.formula.names}
        needs.setdefault(name, set()).update(used - reader.quantities.keys())
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        circle = error.args[1]
        with reader.entry(("define", circle[0])):
            raise EntryError(
                "bad-value", f"the definitions go in a circle: {' → '.join(circle)}. Change one."
            ) from None
        return ()
    sizes: dict[str, float] = {}
    sound = []
    for definition in sorted(definitions, key=lambda each: order.index(split_key(each.key)[1])):
        with reader.entry(definition.path, definition.key):
            _check_size(definition, sizes)
            _check_definition(definition, givens, reader)
            sound.append(definition)
    return tuple(definition for definition in definitions if definition in sound)


def _check_size(definition: Definition, sizes: dict[str, float]) -> None:
    """Short definitions that each use the last one twice would stand for a formula too large to handle."""

    def size(node: Node) -> float:
        if not isinstance(node, Operation):
            return sizes.get(split_key(node.name)[1], 1) if isinstance(node, Variable) else 1
        power = abs(node.operands[1].value or 1) if node.operator == "^" else 1
        return max(power, 1) * sum(map(size, node.operands))

    name, terms = split_key(definition.key)[1], size(definition.formula.tree)
    if terms > MAX_TERMS:
        message = (
            f"{name} has over {MAX_TERMS:,} terms with its definitions and powers written out. Simplify it."
        )
        raise EntryError("too-large", message)
    sizes[name] = max(terms, sizes.get(name, 1))


def _check_definition(definition: Definition, givens: dict[str, Given], reader: Reader) -> None:
    name = split_key(definition.key)[1]
    if definition.key in givens:
        raise EntryError(
            "duplicate-key", f"'{definition.key}' is both given and defined. Keep one of the two."
        )
    if definition.key in definition.formula.names:
        raise EntryError("bad-value", f"'{definition.key}' is defined by itself. Give the result a new name.")
    used = {key: reader.quantities[split_key(reader.resolve(key))[1]] for key in definition.formula.names}
    dimension = definition.formula.dimension({key: quantity.kind.dimension for key, quantity in used.items()})
    expected = reader.quantities.setdefault(name, _own_quantity(name, dimension)).kind
    if expected.dimension != dimension:
        found = kinds.kind_of(dimension).name
        message = f"{name} is {expected.name}, but its definition gives {found}. Give each constant its unit."
        raise EntryError("wrong-dimension", message)


def _own_quantity(name: str, dimension: kinds.Dimension) -> Quantity:
    return Quantity(name, name, kinds.kind_of(dimension), SIGNED, is_own=True)
