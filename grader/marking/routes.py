"""Other ways than the reference's by which a student could have reached a part."""

from functools import reduce

from grader.engine.derivation import Derivation
from grader.engine.memo import kept
from grader.engine.plan import Loop, Step
from grader.engine.relation import Link
from grader.marking.effort import effort
from grader.model.model import Model

_MOST_PATHS = 16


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
        if own.in_networks:
            # In a system the choice is of the pipe or junction whose balance the student's values do not meet.
            # Or the answer is what is left over from that balance.
            last = [near.link_for(key) for key in keys if key in near.producers]
            if extra.relation.name == "same" and wrong in extra.variables:
                # Or a wrong sum over the pipes goes on as if one of its terms had been wrong.
                last += [near.link_for(key) for key in extra.variables if key in near.producers]
            others = [each for each in others if each.relation.is_balance or each in last][:_MOST_PATHS]
        for dropped in others:
            route = near.edited({dropped: extra})
            is_at_hand = route.reaches(keys) and (own.in_networks or not route.has_loop(keys))
            if is_at_hand and _is_direct(route, wrong, keys):
                routes.append(route)
    return routes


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
