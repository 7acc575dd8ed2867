"""What lint knows about setting pipe problems: what a statement says, and how to make a mistake show."""

from grader.physics.friction import CHART_READING
from grader.physics.quantities import (
    BORE,
    DENSITY,
    ELEVATION,
    FITTINGS,
    ROUGHNESS,
    STANDARD_VALUES,
    VISCOSITY,
    WATER_DENSITY,
)
from grader.physics.system_quantities import FLOWS, HAS_PUMP, HAS_TURBINE, LEVELS, PRESSURES

FAIR_APPROXIMATIONS = {
    "nominal_size_as_bore": ("diameter", 0.01),
    "wrong_schedule": ("diameter", 0.01),
    "outside_diameter_as_bore": ("diameter", 0.01),
    "water_density_used": ("density", 0.005),
    "fully_rough_assumed": ("friction_factor", CHART_READING),
    "stopped_after_first_guess": ("friction_factor", 0.02),
}
"""By mistake: where it leaves this quantity within this share of its value, it is no mistake."""
FAIR_IN_A_SYSTEM = {"fully_rough_assumed": CHART_READING, "stopped_after_first_guess": CHART_READING}
"""A system's trials are long, so books keep each pipe's first f where it leaves the answers within this share."""

BORE_MISTAKES = (
    "radius_for_diameter",
    "nominal_size_as_bore",
    "wrong_schedule",
    "outside_diameter_as_bore",
    "length_unit_not_converted",
)
SMALL_TERMS = (
    "entrance_loss_omitted",
    "exit_loss_omitted",
    "jet_velocity_head_omitted",
    "velocity_head_omitted",
)
"""Leaving one of these out is no mistake where it moves the answers by less than rounding does, as in a long pipe."""
WALL_MISTAKES = ("roughness_ignored", "roughness_power_of_ten")

_FLOW = ("velocity", "flow_rate", "mass_flow_rate", "reynolds")
_LOSS = ("head_loss", "pressure_drop", "friction_slope")
_FACTORS = (2, 0.5, 0.8, 1.25, 5, 0.2, 10, 0.1, 30, 100)
GIVENS_TO_CHANGE = (
    ((*ELEVATION, *FITTINGS, "efficiency"), (0.8, 2, 0.5, 5, 10, 30, 100, 1000)),
    ((*_FLOW, *_LOSS, "supply", "demand"), _FACTORS),
    ((*BORE, "length", "width", "height", "radial_position"), _FACTORS),
    ((*ROUGHNESS, *VISCOSITY, "friction_factor"), _FACTORS),
    (DENSITY, (0.8, 1.25)),
)
"""The givens that an author would soonest change to expose a mistake, and the factors to try on them."""

PARTS_TO_ADD = (
    "velocity",
    "diameter",
    "reynolds",
    "friction_factor",
    "minor_loss",
    "head_loss",
    "pressure_drop",
)
"""What an author might also ask for, in the order of the working."""

SHOW_THE_REGIME = ("regime", "reynolds")
"""A student needs one of these to choose a friction law, so the givens behind them count as used."""

DESCRIBE_A_SYSTEM = ("elevation", "demand", "supply")
"""These belong in the picture of a system, even where the answers can do without one of them."""

GOES_WITHOUT_SAYING = {**STANDARD_VALUES, "efficiency": 1.0}
"""What a student assumes where the statement is silent."""

KNOWN_BY_UNIT = ("density", "specific_weight", "dynamic_viscosity", "kinematic_viscosity", "gravity")
"""In a statement, a number's unit is enough to tell that it is one of these."""

KNOWN_BY_WORDS = {
    "roughness": "roughness|ε",
    "relative_roughness": "relative roughness|ε/D",
    "diameter": "(?:inside|inner|internal) diameter|bore",
    "specific_gravity": "specific gravity|sg",
    "friction_factor": "Darcy friction factor|Darcy factor",
}
"""For these it takes the words before the number, given here as regular expressions."""

REFERENCE_WATER = {"density": WATER_DENSITY, "specific_weight": WATER_DENSITY * STANDARD_VALUES["gravity"]}
"""A statement may quote these whatever the fluid is, since a specific gravity is taken against water."""

NEEDED_IN_PIPES = (
    "diameter",
    "length",
    "roughness",
    "hazen_williams_c",
    "density",
    "dynamic_viscosity",
    "vapour_pressure",
)
FOR_THE_LAW = ("roughness", "hazen_williams_c", "dynamic_viscosity")
NEEDED_AT_NODES = (
    "pressure",
    "elevation",
    "flow_rate",
    "pump_head",
    "turbine_head",
    "efficiency",
    "demand",
    "supply",
)
"""What the author of a system may have left out: of its pipes and fluid, and then of what drives the flow."""

DRIVING = (*FLOWS, *LEVELS, *PRESSURES, *HAS_PUMP, *HAS_TURBINE, *_LOSS, "supply", "demand", "velocity")
"""Where a system is given too much, it is most likely one of these."""
