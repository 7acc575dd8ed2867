"""The relations of fittings, nodes and machines. The model binds their variables to a problem's places."""

from collections.abc import Iterable, Sequence

from grader.engine.curves import Table, with_slopes
from grader.engine.relation import LAW_ERROR, Relation
from grader.engine.shaped import Sum, Tabulated, Term
from grader.physics.equations import PIPE_FLOW, PIPE_SYSTEMS
from grader.physics.relations import defined, energy, from_source, geometry, mass
from grader.physics.tables import Pipe

CURVE_READING = 0.03
"""The share by which a head read from a pump's curve may be off."""
TRIAL_STOP = 0.01
"""The share of the largest flow by which each may be off, when trials by hand are stopped."""

ON_REQUEST = frozenset(
    {
        *(
            "lower_critical_velocity",
            "upper_critical_velocity",
            "critical_velocity_range",
            "critical_flow_range",
        ),
        *(
            "lower_critical_flow",
            "upper_critical_flow",
            "entrance_length",
            "kinetic_energy_factor",
            "inclination",
        ),
        *(
            "max_velocity",
            "local_velocity",
            "shear_stress",
            "wall_shear_stress",
            "frictional_pressure_gradient",
        ),
    }
)
"""A system's pipe has the relations of these only where the problem names one, which keeps a large system quick."""

_crane = from_source("Crane TP-410")

# In these, K is one fitting's own.
FITTING_LOSS = defined("fitting_loss", "Loss in a fitting", "h_m = count * K * h_v")
FIXED_LOSS = defined("fitting_loss", "Loss in a fitting", "h_m = count * h")
BY_DIAMETERS = defined("equivalent_length", "Equivalent length", "K = f * equivalent_diameters")
BY_LENGTH = defined("equivalent_length", "Equivalent length", "K = f * equivalent_length / D_h")
BY_CONTRACTION = from_source("Borda and Carnot")(
    "vena_contracta", "Expansion after the vena contracta", "K = (1 / contraction_coefficient - 1)^2"
)
BY_CRANE = _crane("crane", "Crane's K", "K = turbulent_friction_factor * equivalent_diameters")
CRANE_FACTOR = _crane(
    "crane_factor",
    "Fully turbulent f of steel pipe (SI units)",
    "turbulent_friction_factor = 0.25 / log10(0.0000457 / (3.7 * D_h))^2",
    gives="turbulent_friction_factor",
    one_way=True,
)
EXPANSION = from_source("Borda and Carnot")(
    "area_change", "Sudden expansion", "K = (1 - other_area / A)^2", gives="loss_coefficient", one_way=True
)
CONTRACTION = _crane(
    "area_change",
    "Sudden contraction",
    "K = 0.5 * (1 - A / other_area)",
    gives="loss_coefficient",
    one_way=True,
)

NO_LENGTH = defined("no_length", "No length of pipe, so no friction", "h = 0")
RISE = geometry("rise", "Rise along the pipe", "dz = end_elevation - start_elevation")
ABSOLUTE = defined("absolute", "Absolute pressure", "absolute_pressure = pressure + p_atm")
AT_ATMOSPHERE = defined("open", "Open to the air", "pressure = 0")
AT_DATUM = defined("at_datum", "At the datum", "elevation = 0")
CONTINUITY = mass("continuity", "Continuity", "Q = v * A", unsigned="flow_rate")
NPSH = energy(
    "npsh",
    "Net positive suction head available",
    "npsh_available = head - elevation + (p_atm - vapour_pressure) / gamma",
)
PUMP_PRESSURE = defined("pump_pressure", "Pump head as a pressure", "pump_pressure = gamma * pump_head")
TURBINE_POWER = energy("turbine_power", "Turbine power", "turbine_power = eta * gamma * Q * turbine_head")

HEADS = {
    (has_pressure, moving): energy("head", "Total head", f"head = elevation{pressure}{kinetic}")
    for has_pressure, pressure in ((False, ""), (True, " + pressure / gamma"))
    for moving, kinetic in (("", ""), ("plainly", " + h_v"), ("with alpha", " + alpha * h_v"))
}
"""By whether the pressure counts, and how the velocity head does."""

FIXED = (
    *(BY_CONTRACTION, PUMP_PRESSURE),
    *(FITTING_LOSS, FIXED_LOSS, BY_DIAMETERS, BY_LENGTH, BY_CRANE, CRANE_FACTOR, EXPANSION, CONTRACTION),
    *(NO_LENGTH, RISE, ABSOLUTE, AT_ATMOSPHERE, AT_DATUM, CONTINUITY, NPSH, TURBINE_POWER, *HEADS.values()),
)
CARRIED_BACK = {"continuity": ("flow_rate", "mass_flow_rate"), "fitting_loss": ("loss_coefficient",)}
"""Students find the next velocity from the last, and add up the fittings' losses, without these givens."""

SHAPED = ("pipe_energy", "junction", "pump_curve", "standard_size", "fittings_sum", "jet_head", "same")
"""The names of the other relations of a system."""


def summed(name: str, title: str, left: Iterable[Term], right: Iterable[Term]) -> Relation:
    return Relation(name, title, Sum(PIPE_SYSTEMS, list(left), list(right)), "Definition")


def terms(*variables: str, sign: int = 1) -> list[Term]:
    return [Term((each,), sign) for each in variables]


def same(variable: str, other: str, title: str, sign: int = 1) -> Relation:
    return summed("same", title, terms(variable), terms(other, sign=sign))


def pipe_energy(gains: Sequence[Term], losses: Sequence[Term]) -> Relation:
    """The head that a pipe has between its ends, less what machines take, is what it loses in its flow's direction."""
    equation = Sum(PIPE_SYSTEMS, gains, losses)
    return Relation("pipe_energy", "Energy equation", equation, "Conservation of energy", is_balance=True)


def junction(inflows: Iterable[str], outflows: Iterable[str]) -> Relation:
    equation = Sum(PIPE_SYSTEMS, terms(*inflows), terms(*outflows))
    return Relation("junction", "Flow in equals flow out", equation, "Conservation of mass", is_balance=True)


def pump_curve(points: Table) -> Relation:
    equation = Tabulated(PIPE_FLOW, "pump_head", "curve", "flow_rate", with_slopes(points), LAW_ERROR)
    return Relation("pump_curve", "Pump curve", equation, "The problem's points")


def standard_size(pipes: Iterable[Pipe]) -> Relation:
    table = [(each.bore, each.nominal_size or 0.0) for each in pipes]
    equation = Tabulated(PIPE_SYSTEMS, "nominal_size", "next_up", "diameter", table)
    title = "Smallest standard size with at least this bore"
    return Relation("standard_size", title, equation, "The pipe table", gives="nominal_size", one_way=True)
