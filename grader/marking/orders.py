"""The orders in which a student may have worked a problem's parts out."""

from grader.engine.derivation import Derivation
from grader.engine.memo import kept
from grader.model.model import Model
from grader.physics.quantities import FRICTION_FACTORS
from grader.spec.problem import Part


@kept
def marking_orders(model: Model) -> tuple[tuple[Part, ...], ...]:
    """As asked; each part after those that it is derived from; and in a loop, with f last.

    The parts are those of `Model.as_worked`.
    """
    asked = tuple(map(model.as_worked, model.problem.parts))
    by_hand = model.students_derivation.by_hand(model.goals)
    derived = _after_sources(asked, by_hand)
    orders = [asked, derived]
    if by_hand is not model.students_derivation:
        orders.append(tuple(sorted(derived, key=lambda part: part.quantity.name in FRICTION_FACTORS)))
    if model.problem.layout.systems:
        # Where a flow divides, a trial may start from the head at the junction.
        by_head = sorted(asked, key=lambda part: part.quantity.name != "head")
        orders.append(_after_sources(tuple(by_head), by_hand))
    return tuple(dict.fromkeys(orders))


def _after_sources(parts: tuple[Part, ...], derivation: Derivation) -> tuple[Part, ...]:
    ordered: dict[Part, None] = {}

    def feeds(earlier: Part, later: Part) -> bool:
        return any(key in derivation.sources(own) for key in earlier.keys for own in later.keys)

    def place(part: Part) -> None:
        for other in parts:
            # Parts in one loop are each other's sources, and keep the order asked.
            if other not in ordered and feeds(other, part) and not feeds(part, other):
                place(other)
        ordered.setdefault(part)

    for part in parts:
        place(part)
    return tuple(ordered)
