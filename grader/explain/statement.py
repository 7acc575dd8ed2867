"""The statement of a problem whose author wrote none: its givens, and how its pipes are joined."""

from collections.abc import Iterable, Iterator

from grader.engine.keys import key_of, split_key
from grader.errors import sentence
from grader.explain.sketch.facts import Facts
from grader.model.joints import Joints
from grader.physics.system_quantities import HAS_PUMP, HAS_TURBINE
from grader.solver.solution import Solution
from grader.spec.layout import Pipe, name_of, spoken
from grader.spec.problem import Problem

_KINDS = {
    "tank": "Tank {}",
    "jet": "Point {}, a jet to the air",
    "junction": "Point {}",
    "end": "Section {}, at the end of a pipe",
}


def listed_givens(solution: Solution) -> Iterator[str]:
    """Paragraphs. Fittings and pump curves are not here, since every statement is followed by those."""
    problem, facts = solution.problem, Facts(solution)
    systems = {each.system.case: each for each in facts.systems_at_work()}
    for case in ("", *problem.cases):
        said = _givens_at(problem, case)
        if said or (case and case in systems):
            heading = f"Case {spoken(case) if systems else case}" if case else "Given"
            yield f"{heading}: {'; '.join(said)}." if said else f"{heading}."
        if systems and (not case or case in systems):
            yield from _system(facts, case, list(systems.values()))
    definitions = [each for each in problem.definitions if systems and each.path[0] == "define"]
    yield from (f"Take {each.key} = {each.formula.read_as}." for each in definitions)


def _givens_at(problem: Problem, place: str) -> list[str]:
    return [
        f"{_label(problem, name)} {given.text}"
        for key, given in problem.givens.items()
        for its_place, name in [split_key(key)]
        if its_place == place
    ]


def _label(problem: Problem, name: str) -> str:
    return problem.quantities[name].label if name in problem.quantities else name


def _system(facts: Facts, case: str, at_work: list[Joints]) -> Iterator[str]:
    """The nodes and pipes of the problem itself; or for a case, only how it differs."""
    problem, systems = facts.problem, facts.problem.layout.systems
    system, general = systems[case], systems[""]
    nodes = []
    for place, node in system.nodes.items():
        name, said = split_key(place)[1], _givens_at(problem, place)
        is_new = not case or name not in general.nodes or general.nodes[name].kind != node.kind
        holders = [each for each in at_work if is_new and case in ("", each.system.case)]
        said += _defaults(facts, name, node.kind, holders)
        if is_new or said:
            nodes.append(_sentence(_KINDS[node.kind].format(spoken(name)), said))
    if nodes:
        yield " ".join(nodes)
    before = {pipe.place: pipe for pipe in (*general.pipes.values(), *general.closed)} if case else {}
    for pipe in (*system.pipes.values(), *system.closed):
        was, is_closed = before.get(split_key(pipe.place)[1]), pipe in system.closed
        said = [*_machines(facts, pipe, was), *_givens_at(problem, pipe.place)]
        if is_closed != (was in general.closed):
            said.insert(0, "closed" if is_closed else "open")
        if said or not was or _course(was) != _course(pipe):
            yield _sentence(_course(pipe), said)


def _defaults(facts: Facts, name: str, kind: str, holders: list[Joints]) -> Iterator[str]:
    """What is taken for granted of a node, in each of the systems that hold it."""
    places = [(each, key_of(each.system.case, name)) for each in holders]
    if places and all(key_of(place, "elevation") in each.defaults for each, place in places):
        yield from ["elevation 0"] * any(facts.matters(place, "elevation") for _, place in places)
    if kind == "tank" and any(key_of(place, "pressure") in each.defaults for each, place in places):
        yield "open to the air"


def _machines(facts: Facts, pipe: Pipe, was: Pipe | None) -> Iterator[str]:
    for names, words in ((HAS_PUMP, "a pump at its inlet"), (HAS_TURBINE, "a turbine at its outlet")):
        if facts.has_machine(pipe.place, names) and not (was and facts.has_machine(was.place, names)):
            yield words


def _course(pipe: Pipe) -> str:
    return f"Pipe {name_of(pipe.place)}, from {name_of(pipe.start)} to {name_of(pipe.end)}"


def _sentence(subject: str, facts: Iterable[str]) -> str:
    said = "; ".join(facts)
    return sentence(f"{subject}: {said}." if said else f"{subject}.")
