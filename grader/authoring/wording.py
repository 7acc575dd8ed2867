"""Whether a problem tells its students what they need, in the numbers that they are marked against."""

import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress

from grader.authoring.mentions import EVERYDAY_WORDS, Mention, Passage, numbers_in, passages
from grader.engine.keys import key_of, split_key
from grader.engine.plan import inputs_of, plan
from grader.errors import Finding, TableError
from grader.explain.sketch.scenes import keys_on_sketch
from grader.physics.problem_setting import DESCRIBE_A_SYSTEM, GOES_WITHOUT_SAYING, SHOW_THE_REGIME
from grader.physics.quantities import QUANTITIES, ROUGHNESS, WATER_DENSITY
from grader.physics.tables import Fluid, builtin_tables
from grader.physics.tables.names import NameIndex
from grader.physics.usual import WIDELY_DIFFERING
from grader.solver.solution import Solution
from grader.spec.document import KeyPath
from grader.spec.layout import PumpCurve
from grader.spec.placeholders import shown_keys
from grader.spec.problem import Given, Problem
from grader.spec.reader import TABLE_NAMES
from grader.spec.values import read_stated


def givens_behind(solution: Solution, keys: Iterable[str]) -> set[KeyPath]:
    """The paths of the givens that state the keys, or that name their rows in a table."""
    start, paths = solution.start, set()
    for key in keys:
        if key in start.givens:
            paths.add(start.givens[key].path)
        elif lookup := start.lookups.get(key):
            paths.add(lookup.given.path)
            temperature = start.givens.get(key_of(split_key(key)[0], "temperature"))
            if temperature and isinstance(lookup.row, Fluid):
                paths.add(temperature.path)
    return paths


def unused_givens(solution: Solution) -> Iterator[Finding]:
    problem, model = solution.problem, solution.model
    laws = {link.case for link in model.derivation.links_for(model.goals) if link.relation.guard}
    formulas = [part for part in problem.parts if part.form == "formula"]
    deciding = [
        key_of(case, name) for case in laws | {part.case for part in formulas} for name in SHOW_THE_REGIME
    ]
    terms = [key_of(part.case, name) for part in formulas for name in part.in_terms_of]
    printed = [key for key in model.shown if key in model.derivation.producers]
    if any(
        problem.quantity(key).has_reference
        for key in model.sources
        if split_key(key)[1] in problem.quantities
    ):
        terms += [key_of(case.name, "atmospheric_pressure") for case in model.cases]
    wanted = (*model.goals, *deciding, *terms, *printed)
    used = givens_behind(solution, {source for key in wanted for source in model.derivation.sources(key)})
    in_force = {given.path for given in _givens_in_force(solution)}
    for key, given in problem.givens.items():
        if given.path in used or (given.path in in_force and _only_describes(solution, key)):
            continue
        holder = "pipe" if problem.layout.systems and "." not in key else "case"
        reason = "no part depends on it" if given.path in in_force else f"every {holder} overrides it"
        message = (
            f"{key} ({given.text}) is not used: {reason}."
            " Remove it, ask a part that needs it, or silence this if it is a distractor."
        )
        yield problem.document.warning(given.path, "unused-given", message)


def _givens_in_force(solution: Solution) -> Iterator[Given]:
    problem = solution.problem
    places = {*problem.layout.kinds.keys() - {""}, *(part.case for part in problem.parts)}
    return (given for key, given in solution.start.givens.items() if split_key(key)[0] in places)


def _only_describes(solution: Solution, key: str) -> bool:
    """A name sets the scene even where the properties are stated, and so does a fluid's temperature."""
    name = split_key(key)[1]
    if solution.problem.layout.systems and (
        name in DESCRIBE_A_SYSTEM or solution.problem.givens[key].value == 0
    ):
        return True
    has_fluid = any(split_key(other)[1] == "fluid" for other in solution.problem.givens)
    return name in (*TABLE_NAMES, "regime") or (name == "temperature" and has_fluid)


def unshown_givens(solution: Solution) -> Iterator[Finding]:
    problem, start = solution.problem, solution.start
    yield from _unshown_roughness(solution)
    if not problem.statement:
        return  # the givens are then listed in its place
    # Fittings are listed under every statement. A system's may also leave its givens to the sketch.
    printed = {*shown_keys(problem), *(keys_on_sketch(solution) if problem.layout.systems else ())}
    shown = {start.givens[key].path for key in printed if key in start.givens}
    texts = [each for each in passages(problem) if each.path[-1] != "hint"]
    shown |= {
        given.path
        for key, given in problem.givens.items()
        if given.path not in shown and any(says(solution, text, key) for text in texts)
    }
    known = {
        key
        for key in start.values
        if givens_behind(solution, [key]) <= shown or _is_implied(solution, key, shown)
    }
    known |= printed
    known.update(key for key in start.values if problem.layout.kinds.get(split_key(key)[0]) == "fitting")
    known.update(
        key
        for block in plan(solution.model.trial.links, known, (), lambda *_: False)
        for key in block.outputs
    )
    needed = givens_behind(solution, _inputs_beyond(solution, known)) - shown
    for key, given in problem.givens.items():
        if given.path in needed:
            message = f"the answers depend on {key} ({given.text}), but the statement never shows it. Add {{{key}}}."
            yield problem.document.warning(given.path, "unshown-given", message)


def _unshown_roughness(solution: Solution) -> Iterator[Finding]:
    """For a few materials, each book's table gives another roughness, and the band on f cannot hold them all."""
    problem, found = solution.problem, {}
    printed = {split_key(key)[1] for key in shown_keys(problem)}
    for key, (value, row, given) in solution.start.lookups.items() if printed.isdisjoint(ROUGHNESS) else ():
        if (
            row.name in WIDELY_DIFFERING
            and row in builtin_tables().materials
            and key in solution.model.sources
        ):
            found[given.path] = (
                f"books differ tenfold on the roughness of {row.name}, and the statement never shows the"
                f" {value * 1000:g} mm that is used. Add {{{key}}} to it."
            )
    return (problem.document.warning(path, "unshown-given", message) for path, message in found.items())


def _points_of(problem: Problem, curve: PumpCurve) -> Iterator[Given]:
    """Each flow and head, as if it were a given."""
    for point in curve.written:
        for text, name in zip(point, ("flow_rate", "pump_head"), strict=True):
            reading = read_stated(text, QUANTITIES[name], problem.conventions)
            yield Given(text, curve.path, reading.si, reading.unit)


def _inputs_beyond(solution: Solution, known: Collection[str]) -> set[str]:
    """The inputs that the parts still need when `known` is taken for granted."""
    derivation = solution.model.derivation
    wanted = {key for key in solution.model.goals if key not in known}
    for block in reversed(derivation.blocks):
        if not wanted.isdisjoint(block.outputs):
            wanted |= inputs_of(block).difference(known)
    return wanted & derivation.inputs


def _is_implied(solution: Solution, key: str, shown: Collection[KeyPath]) -> bool:
    """Whether a student would assume this value without being told: g, a level pipe, a named steel's roughness."""
    problem, start = solution.problem, solution.start
    case, name = split_key(key)
    value = start.values[key]
    if key not in start.givens or start.givens[key].path in _varied(problem):
        return False
    if not value or math.isclose(value, GOES_WITHOUT_SAYING.get(name, math.nan), rel_tol=0.005):
        return True
    tables, usual = problem.tables, []
    named = {
        table: given.text
        for table in TABLE_NAMES
        if (given := start.givens.get(key_of(case, table))) and given.path in shown
    }

    def rows(table: str, names: NameIndex) -> Iterable[str]:
        return [named[table]] if table in named else passages(problem)[0].rows_named(names)

    try:
        if name in ROUGHNESS:
            materials = map(tables.material, rows("material", tables.material_table.names))
            material = tables.pipe(named["pipe"]).material if "pipe" in named else None
            usual = [each.roughness for each in ([material] if material else materials)]
        elif name == "diameter" and "pipe" in named:
            usual = [tables.pipe(named["pipe"]).bore]
        elif name in ("density", "specific_gravity"):
            temperature = start.values.get(key_of(case, "temperature"), 288.15)
            fluids = (tables.fluid(row, temperature) for row in rows("fluid", tables.fluid_table.names))
            usual = [each.density / (1 if name == "density" else WATER_DENSITY) for each in fluids]
    except TableError:
        return False
    return any(math.isclose(value, each, rel_tol=0.05 if name in ROUGHNESS else 0.005) for each in usual)


def _varied(problem: Problem) -> set[KeyPath]:
    return {problem.givens[key].path for key in problem.vary}


def _states(mention: Mention, given: Given) -> bool:
    """Whether the number is this given. Its sign may be in words ('falls 5 m'), and its unit in a heading."""
    if given.unit is None or given.value is None:
        return False
    if not mention.reading.has_unit and math.isclose(
        abs(mention.reading.number), abs(given.unit.from_si(given.value))
    ):
        return True
    return any(mention.is_value(sign * given.value, given.unit.dimension) for sign in (1, -1))


def says(solution: Solution, passage: Passage, key: str) -> bool:
    """Whether the text gives a given's value in its own words."""
    problem = solution.problem
    given, name = problem.givens[key], split_key(key)[1]
    if given.unit:
        return any(_states(mention, given) for mention in passage.numbers)
    if name == "pipe" and (sizes := numbers_in(given.text, problem.conventions)):
        numbers = {each.reading.number for each in passage.numbers}
        return all(each.reading.number in numbers for each in sizes) and not _names_another(
            passage, given, problem
        )
    if name in ("fluid", "material"):
        names = (problem.tables.fluid_table if name == "fluid" else problem.tables.material_table).names
        rows = passage.rows_named(names)
        with suppress(TableError):
            if rows and (row := names.find(given.text)):
                return row in rows
    return passage.says(given.text)


def _names_another(passage: Passage, pipe: Given, problem: Problem) -> bool:
    """Whether the text names copper types or materials, and none of them is the pipe's."""
    tables = problem.tables
    try:
        row = tables.pipe(pipe.text)
    except TableError:
        return False
    types = {letter for letter in "KLM" if passage.says(f"type {letter}")}
    if types and not any(f"Type {letter}" in row.name for letter in types):
        return True
    if row.material is None or any(split_key(key)[1] in ("material", *ROUGHNESS) for key in problem.givens):
        return False
    named = passage.rows_named(tables.material_table.names) - EVERYDAY_WORDS
    return bool(named) and all(tables.material(name).roughness != row.material.roughness for name in named)


def literal_numbers(solution: Solution) -> Iterator[Finding]:
    """Values written out in the text although they differ from student to student."""
    problem = solution.problem
    unprinted = [key for key in problem.vary if key not in solution.model.shown]
    on_curves = [each for curve in problem.layout.curves.values() for each in _points_of(problem, curve)]
    for passage in passages(problem) if problem.vary else ():
        found = [(key, problem.givens[key].text) for key in unprinted if problem.givens[key].unit is None]
        found = [(key, name) for key, name in found if says(solution, passage, key)]
        for mention in passage.numbers:
            if any(_states(mention, each) for each in on_curves):
                continue
            meant = (key for key in unprinted if _states(mention, problem.givens[key]))
            if key := next(meant, None) or _varying_value(solution, mention):
                found.append((key, mention.digits))
        for key, words in found:
            message = (
                f"the {passage.path[-1]} has '{words}' written out, but {key} varies by student."
                f" Write {{{key}}} in its place."
            )
            yield problem.document.warning(passage.path, "literal-number", message, words)


def _varying_value(solution: Solution, mention: Mention) -> str | None:
    """The varied given, or result of one, that a number is; none if a fixed given could be meant."""
    problem, varied = solution.problem, _varied(solution.problem)
    if any(_states(mention, given) for given in problem.givens.values() if given.path not in varied):
        return None
    # A pure number is too easily a result by chance.
    results = solution.model.derivation.producers if any(mention.reading.unit.dimension) else ()
    for key in (*problem.vary, *results):
        if (
            key in solution.values
            and mention.is_value(solution.values[key], problem.quantity(key).kind.dimension)
            and givens_behind(solution, solution.model.derivation.sources(key)) & varied
        ):
            return key
    return None
