"""The slips of pipe flow that take more than one substitution to state."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from grader.engine.relation import Relation
from grader.errors import TableError
from grader.physics import kinds, quantities
from grader.physics.equations import equation
from grader.physics.kinds import FOOT, INCH
from grader.physics.regimes import FRICTION_LAW
from grader.physics.slips import LAW, Misread, Misused, Miswritten, Seen, Slip, Use, Written, swap
from grader.physics.system_quantities import EVERY_QUANTITY
from grader.physics.tables import Fluid, Pipe

USES_F = ("darcy_weisbach", "darcy_slope", "friction_coefficient", "wall_shear", "equivalent_length")

_DN_SERIES = (10, 15, 20, 25, 32, 40, 50, 65, 80, 100, 125, *range(150, 501, 50), *range(600, 2001, 100))
_STOCK_SIZES = (
    [size / 1000 for size in _DN_SERIES],
    [size / 1000 for size in (*range(75, 301, 25), *range(375, 901, 75), 1050, 1200)],
    [size * INCH for size in (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, *range(6, 21, 2), *range(24, 73, 6))],
)
"""Nominal sizes, in metres."""

_ALIKE = (
    ("pressure_drop", "inlet_pressure", "outlet_pressure"),
    ("wall_shear_stress", "shear_stress"),
    ("velocity", "max_velocity", "local_velocity"),
    ("head_loss", "minor_loss", "total_head_loss", "pump_head", "velocity_head"),
    ("diameter", "radius"),
    ("relative_roughness", "diameter_to_roughness"),
    ("pressure_gradient", "frictional_pressure_gradient"),
)
"""Quantities of which a student may work out one when asked for another."""


def other_law(law: Relation, regime: str = "turbulent", in_loop: bool = False) -> Misused:
    """Take f from another law, where the flow is in `regime`. Whatever else has alternatives goes with that law."""

    def changed(use: Use) -> Relation:
        relation = use.relation
        if not relation.guard or regime not in relation.guard.name or (in_loop and use.finds):
            return relation
        if relation.is_law:
            return law.unguarded()
        return next((each.unguarded() for each in relation.alternatives if each.guard == law.guard), relation)

    return Misused(changed)


def f_is(text: str, regime: str = "", in_loop: bool = False) -> Misused:
    return other_law(Relation("guess", "A guess", equation(f"f = {text}"), **FRICTION_LAW), regime, in_loop)


def with_natural_logs(law: Relation) -> Misused:
    return other_law(
        replace(law, equation=equation(law.equation.key.replace("log10", "ln"), is_implicit=True))
    )


def factor_times(ratio: float) -> tuple[Slip, ...]:
    """f too large by `ratio`: as it was read, or as it went into the loss, or came out of a measured one."""
    into_loss, from_loss = swap({"f": f"f * {ratio}"}, *USES_F), swap({"f": f"f / {ratio}"}, *USES_F)
    in_loss = Misused(lambda use: (from_loss if use.finds == "friction_factor" else into_loss).relation(use))
    return swap({"f": f"f / {ratio}"}, LAW), in_loss


def roughness_times(factor: float) -> tuple[Slip, ...]:
    """In working out ε/D, or in picking the curve for it."""

    def taken(seen: Seen) -> list[float]:
        return [seen.value / factor if seen.name == "diameter_to_roughness" else seen.value * factor]

    return Misread(taken, quantities.ROUGHNESS), swap({"rr": f"rr * {factor}"}, LAW)


def bore_from(column: Callable[[Pipe], Iterable[float | None]]) -> Misread:
    def bores(seen: Seen) -> Iterable[float]:
        return filter(None, column(seen.row)) if isinstance(seen.row, Pipe) else ()

    return Misread(bores, ("diameter",))


def left_per_minute_hour_or_day(seen: Seen) -> list[float]:
    """A rate with all of its unit of time left in it, or a part, as when a day is taken as 24 seconds."""
    seconds = seen.unit.seconds if seen.unit else 1
    return [seen.value * left for left in (60, 3600, 86400, 24, 1440) if seconds % left == 0]


def length_as_printed(seen: Seen) -> list[float]:
    """The number of millimetres or inches, put into a formula that works in metres or feet."""
    if seen.dimension != kinds.LENGTH.dimension or seen.name in quantities.ROUGHNESS:
        return []
    printed = [seen.unit.scale] if seen.unit else [INCH] if seen.in_us_units else [0.001, INCH]
    return [
        seen.value / scale * (FOOT if seen.in_us_units else 1) for scale in printed if scale not in (1, FOOT)
    ]


def as_water(seen: Seen) -> list[float]:
    water, gravity = quantities.WATER_DENSITY, quantities.STANDARD_VALUES["gravity"]
    return [{"density": water, "specific_gravity": 1.0, "specific_weight": water * gravity}[seen.name]]


def at_temperatures(choose: Callable[[float], Iterable[float]]) -> Misread:
    """The fluid looked up at other temperatures, which `choose` gives in kelvin from the right one."""

    def properties(seen: Seen) -> Iterator[float]:
        temperature, _ = seen.beside
        if isinstance(seen.row, Fluid) and temperature:
            for other in choose(temperature):
                try:
                    yield getattr(seen.tables.fluid(seen.row.name, other), seen.name)
                except TableError:
                    yield seen.value

    return Misread(properties, ("density", "dynamic_viscosity"), is_joint=True)


def feet_for_metres(seen: Seen) -> list[Written]:
    """A result in the other system's unit. One typed with its unit, in a metric problem, has not met a foot."""
    length = 0 if seen.dimension.mass or (seen.has_unit and not seen.in_us_units) else seen.dimension.length
    return [Written(FOOT**length), Written(FOOT**-length)]


def feet_as_metres(seen: Seen) -> list[float]:
    is_in_feet = seen.unit and seen.dimension == kinds.LENGTH.dimension and seen.unit.scale == FOOT
    return [seen.value / FOOT] if is_in_feet else []


def has_pounds(seen: Seen) -> bool:
    return bool(seen.unit and seen.unit.is_us and seen.dimension.mass)


def atmospheres(seen: Seen) -> list[float]:
    quantity = EVERY_QUANTITY.get(seen.name)
    _, stated = seen.beside
    atmosphere = stated or quantities.STANDARD_ATMOSPHERE
    return [atmosphere, -atmosphere] if quantity and (quantity.has_reference or quantity.is_absolute) else []


def next_stock_sizes(seen: Seen) -> Iterator[Written]:
    for sizes in (
        (*_STOCK_SIZES, seen.tables.pipe_table.bores("Schedule 40")) if seen.name == "diameter" else ()
    ):
        # The student's own bore may be a little either side of ours, and so may round up differently.
        above = {min((size for size in sizes if size >= seen.value * by), default=0) for by in (0.98, 1.02)}
        yield from (Written(0, size) for size in sorted(above) if size)


OTHER_QUANTITY = Miswritten(
    lambda seen: [
        Written(offset=0.0 if EVERY_QUANTITY[other].has_reference else seen.zero, instead=other)
        for alike in _ALIKE
        if seen.name in alike
        for other in alike
        if other != seen.name
    ]
)
