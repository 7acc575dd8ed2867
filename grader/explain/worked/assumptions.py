"""What a worked solution takes for granted, from the relations that it uses and the defaults in them."""

from collections.abc import Iterator

from grader.engine.keys import key_of, split_key
from grader.errors import listed
from grader.model.model import Model
from grader.physics.defaults import IDEAL_PUMP, LEVEL, NO_FITTINGS
from grader.physics.quantities import FRICTION_FACTORS
from grader.physics.relations import OF_STEADY_FULL_FLOW
from grader.solver.solution import Solution
from grader.spec.layout import spoken

_DEFAULTS = (
    (LEVEL, ("energy", "pump_head", "level_gradient", "gradient_balance"), "The pipe is level"),
    (NO_FITTINGS, ("energy", "pump_head", "level_gradient"), "There is no loss but the pipe's friction"),
    (
        IDEAL_PUMP,
        ("pump_power",),
        "The power is what the pump gives the fluid, since no efficiency is stated",
    ),
)
"""Each default, the relations that it matters to, and what it says."""


def assumptions_of(solution: Solution) -> Iterator[str]:
    model = solution.model
    links = model.derivation.links_for(model.goals)
    names = {each.relation.name for each in links}
    has_friction = any(each.relation.is_law for each in links) or "darcy_weisbach" in names
    if has_friction or not names.isdisjoint(OF_STEADY_FULL_FLOW):
        yield "The flow is steady and incompressible, and fills the pipe."
    if has_friction:
        yield "Friction is that of fully developed flow along the whole length."
    stated = (
        key for key in model.sources & solution.start.givens.keys() if split_key(key)[1] in FRICTION_FACTORS
    )
    if any(stated) and model.joints:
        yield "A stated friction factor holds at any flow."
    for default, relations, words in _DEFAULTS:
        using = {each.case for each in links if each.relation.name in relations}
        if cases := [each.name for each in model.cases if default in each.defaults and each.name in using]:
            which = f" ({listed(map(spoken, cases))})" if len(cases) < len(using) and all(cases) else ""
            yield f"{words}{which}."
    if "pump_head" in names and not any(
        "pressure_drop" in each.keys for each in links if each.relation.name == "pump_head"
    ):
        yield "The pump makes up the losses and any rise, and leaves the pressure at the two ends the same."
    if "hydraulic_diameter" in names and has_friction:
        yield "The duct has the friction of a round pipe of its hydraulic diameter."
    if "pipe_energy" in names:
        yield from _of_a_system(model)


def _of_a_system(model: Model) -> Iterator[str]:
    nodes = [node for each in model.joints for node in each.nodes.values()]
    if any(case.has_fittings for case in model.cases):
        yield "Only the fittings that are listed add to the friction loss."
    elif any(key_of(node.place, "minor_loss") in model.sources for node in nodes):
        yield "Minor losses are neglected, but for a nozzle's."
    else:
        yield "Minor losses are neglected."
    if any(node.kind == "tank" for node in nodes):
        yield "A tank is large, so its level stays the same."
    links = [
        each for each in model.derivation.links_for(model.goals) if each.relation.name in ("head", "jet_head")
    ]
    if any("velocity_head" in each.keys and "kinetic_energy_factor" not in each.keys for each in links):
        yield "The velocity is uniform across the flow (α = 1)."
    if any("pressure" in each.keys for each in links):
        yield "Pressures are gauge, unless they are called absolute."
