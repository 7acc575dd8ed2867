"""Other ways than the reference's by which a student could have reached a part."""

from functools import reduce

from grader.engine.derivation import Derivation
from grader.engine.keys import split_key
from grader.engine.memo import kept
from grader.engine.plan import Loop, Step
from grader.engine.relation import Link
from grader.marking.effort import effort
from grader.model.model import Model
from grader.physics.relations import FLUID
from grader.physics.system_relations import CARRIED_BACK

_MOST_PATHS = 16
_OF_THE_FLUID = {each.name for each in FLUID}


@kept
def other_routes(model: Model, own: Derivation, wrong: str, keys: tuple[str, ...]) -> list[Derivation]:
    """Derivations of `keys` that use one more relation of the `wrong` value, in place of one that they use now.

    A wrong Fanning factor means a wrong Darcy factor, though the reference finds them the other way round.
    """
    if not effort(model).tries_each_pipe:
        return []
    idle = [each for each in model.trial.links if each not in _links_of(own) and _can_carry(each, own, wrong)]
    routes = []
    for extra in idle:
        near = own.narrowed((*keys, *extra.keys.values()))
        shared = set(near.links_for(keys)) & set(near.links_for(extra.keys.values()))
        others = [each for each in near.links if each in shared]
        by_trial = []
        if own.in_networks:
            by_trial, others = _balances(near, others, extra, keys), _last_steps(near, others, keys)
        for dropped in dict.fromkeys([*by_trial, *others]):
            route = near.edited({dropped: extra})
            is_at_hand = route.reaches(keys) and (dropped in by_trial or not route.has_loop(keys))
            if is_at_hand and _is_direct(route, wrong, keys):
                routes.append(route)
        if own.in_networks and wrong in extra.variables:
            given = (near.with_link_for(key, extra) for key in _carried_back(near, extra))
            routes += (each for each in given if each.reaches(keys) and _is_direct(each, wrong, keys))
    return routes


def _balances(near: Derivation, links: list[Link], extra: Link, keys: tuple[str, ...]) -> list[Link]:
    """In a system the choice is of the pipe or junction whose balance the student's values do not meet.

    Or the answer is what is left over from that balance, or a wrong sum goes on as if one term had been wrong.
    """
    ends = (*keys, *(extra.variables if extra.relation.name == "same" else ()))
    last = [near.link_for(key) for key in ends if key in near.producers]
    return [each for each in links if each.relation.is_balance or each in last][:_MOST_PATHS]


def _last_steps(near: Derivation, links: list[Link], keys: tuple[str, ...]) -> list[Link]:
    """Nobody works back to the fluid's properties, which would scale every pressure alike."""
    if near.has_loop(keys):
        return []
    return [each for each in links if each.relation.name not in _OF_THE_FLUID][-_MOST_PATHS:]


def _carried_back(near: Derivation, link: Link) -> list[str]:
    """The one given, if any, that a wrong result of the link stands in for from then on."""
    names = CARRIED_BACK.get(link.relation.name, ())
    givens = [key for key in link.variables if key in near.inputs and split_key(key)[1] in names]
    behind = [key for key in near.sources(*link.variables) & near.inputs if split_key(key)[1] in names]
    return givens or (behind if len(behind) == 1 else [])


@kept
def _links_of(derivation: Derivation) -> frozenset[Link]:
    return frozenset(derivation.links)


@kept
def routes_after_loop(model: Model, own: tuple[str, ...], keys: tuple[str, ...]) -> list[Derivation]:
    """Derivations of `keys` by a student who solved a loop rightly, and slipped in a step that follows from it."""
    loops = [block for block in model.students_derivation.blocks_for(keys) if isinstance(block, Loop)]
    solved = [model.students_derivation.pinned(loop.key) for loop in loops if loop.key not in (*own, *keys)]
    return [route for each in solved if (route := reduce(Derivation.pinned, own, each)).reaches(keys)]


@kept
def side_route(
    model: Model, own: Derivation, answered: tuple[str, ...], keys: tuple[str, ...]
) -> Derivation | None:
    """The shortest way to `keys` from an answer that the reference does without, as pump power is from Δp."""
    aside = [
        each for each in answered if not any(each in model.students_derivation.sources(key) for key in keys)
    ]
    aside = [] if own.in_networks else aside
    routes = [route for each in aside for route in other_routes(model, own, each, keys)]
    return min(routes, key=lambda route: len(route.links_for(keys)), default=None)


@kept
def longhand_route(model: Model, own: Derivation, keys: tuple[str, ...]) -> Derivation | None:
    """Where the reference takes a shortcut, such as Hagen-Poiseuille, a student may take Darcy-Weisbach and 64/Re."""
    longhand = {
        each: other
        for each in own.links_for(keys)
        for other in (model.trial.links if each.relation.shortcut_for else ())
        if other.relation.name == each.relation.shortcut_for and other.case == each.case
    }
    route = own.edited(longhand) if longhand else None
    return route if route and route.reaches(keys) else None


def _can_carry(link: Link, own: Derivation, wrong: str) -> bool:
    keys = link.keys.values()
    is_algebraic = not link.relation.one_way and not link.relation.doubt
    return is_algebraic and own.reaches(keys) and wrong in own.sources(*keys)


def _is_direct(route: Derivation, wrong: str, keys: tuple[str, ...]) -> bool:
    """Whether it carries the wrong value, without reading the Moody chart backwards."""
    steps = [block for block in route.blocks_for(keys) if isinstance(block, Step)]
    backwards = any(step.link.relation.doubt and not step.link.predicts(step.key) for step in steps)
    return not backwards and any(wrong in route.sources(key) for key in keys)
