"""The values that quantities usually have. A value outside them is possible, but more likely mistyped."""

import math
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from grader.physics.quantities import PUMP, STANDARD_ATMOSPHERE, STANDARD_VALUES
from grader.physics.tables import FittingRow, Material, Pipe, Tables
from grader.physics.tables.fittings import end_of_pipe


class Usual(NamedTuple):
    """A range in SI, the unit to show it in, and whose range it is."""

    low: float
    high: float
    unit: str
    of: str = ""

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high * (1 + 1e-9)


USUAL = {
    "gravity": Usual(9.7, 10.0, "m/s^2"),
    "temperature": Usual(200, 900, "degC"),
    "density": Usual(0.05, 14_000, "kg/m^3"),
    "dynamic_viscosity": Usual(5e-6, 200, "Pa*s"),
    "kinematic_viscosity": Usual(5e-8, 0.2, "m^2/s"),
    "diameter": Usual(1e-4, 12, "mm"),
    "roughness": Usual(0, 0.03, "mm"),
    "velocity": Usual(0, 150, "m/s"),
    "hazen_williams_c": Usual(40, 160, ""),
    "efficiency": Usual(0.2, 1, "%"),
    "inlet_pressure": Usual(-STANDARD_ATMOSPHERE, 1e8, "kPa"),
    "outlet_pressure": Usual(-STANDARD_ATMOSPHERE, 1e8, "kPa"),
    "pressure_drop": Usual(-1e8, 1e8, "kPa"),
}
USUAL_AT = {
    "node": {"pressure": USUAL["inlet_pressure"], "elevation": Usual(-11_000, 9_000, "m")},
    "jet": {"velocity": Usual(0, 200, "m/s", "a jet"), "loss_coefficient": Usual(0, 0.6, "", "a nozzle")},
    "fitting": {
        "loss_coefficient": Usual(0, 2000, ""),
        "equivalent_diameters": Usual(0, 20_000, ""),
        "count": Usual(0, 500, ""),
    },
}
"""At the places that are not pipes. A nozzle's K above this range is more likely its coefficient of velocity."""
FRESH_WATER = Usual(990, 1002, "kg/m^3")
_LIGHTEST_LIQUID = 400.0
# Books differ this much for these, and by a factor of three for the rest.
WIDELY_DIFFERING = {"concrete": (2.5e-5, 3.1e-3), "riveted steel": (6e-4, 9.2e-3)}
_NEARLY_SMOOTH = 1e-5

MAY_CHANGE_SIGN = PUMP
"""A named mistake, such as a rise taken for a fall, can make these negative in otherwise sound work."""

_BELIEVABLE = {
    "friction_factor": (0.002, 0.3),
    "fanning_friction_factor": (0.0005, 0.1),
    "stanton_friction_factor": (0.00025, 0.05),
    "velocity": (0, 340),
    "diameter": (0, 30),
    "kinetic_energy_factor": (0.5, 5),
}
"""In SI. Anyone who has looked at the chart, or at a pipe, knows that a value outside these cannot be right."""


def is_absurd(name: str, typed: float, reference: float) -> bool:
    """Whether a possible value is beyond belief, such as f = 1 in turbulent flow."""
    low, high = _BELIEVABLE.get(name, (-math.inf, math.inf))
    return (
        not low <= typed <= high and not reference / 10 < typed < reference * 10 and low <= reference <= high
    )


def usual_ranges(
    stated: Collection[str], value: Callable[[str], float | None]
) -> Iterator[tuple[str, Usual]]:
    """Each quantity's range, and then the narrower ones that follow from the values of the same case."""
    yield from USUAL.items()
    if (value("density") or 0) > _LIGHTEST_LIQUID:
        yield "velocity", Usual(0, 30, "m/s", "a liquid")
    reynolds = value("reynolds")
    if "friction_factor" in stated and (reynolds is None or reynolds > STANDARD_VALUES["turbulent_limit"]):
        highest = math.inf if reynolds is None else 0.11  # with no Re, the flow may be laminar
        yield "friction_factor", Usual(0.0065, highest, "", "the Darcy factor in turbulent flow")
    if (diameter := value("hydraulic_diameter")) and "length" in stated and value("length"):
        yield "length", Usual(min(2 * diameter, 1.0), math.inf, "m", "a pipe of this bore")


def roughness_range(material: Material) -> tuple[float, float]:
    if material.roughness < _NEARLY_SMOOTH:
        return 0.0, _NEARLY_SMOOTH
    return WIDELY_DIFFERING.get(material.name, (material.roughness / 3.1, material.roughness * 3.1))


def usual_bore(pipe: Pipe) -> Usual:
    return Usual(pipe.bore * 0.97, pipe.bore * 1.03, "mm", pipe.name)


def usual_loss(row: FittingRow) -> Iterator[tuple[str, Usual]]:
    """Books differ twofold, and more between sizes. A valve may be nearly shut, so it has no upper limit."""
    if end_of_pipe(row.name):
        yield "count", Usual(0, 1, "", f"'{row.name}'")
    if row.loss_coefficient:
        highest = math.inf if "valve" in row.name else max(row.loss_coefficient * 5, 0.5)
        of = f"'{row.name}' ({row.loss_coefficient:g} in the table)"
        yield "loss_coefficient", Usual(row.loss_coefficient / 8, highest, "", of)


def usual_properties(tables: Tables, name: str, temperature: float | None) -> Iterator[tuple[str, Usual]]:
    """Raises TableError where the tables lack the fluid or the temperature."""
    if tables.fluid_name(name) == "air":  # a gas's properties follow its pressure
        return
    if temperature is None and tables.fluid_name(name) != "water":
        return
    warm, cold = (tables.fluid(name, temperature or end) for end in (372.0, 274.0))
    yield "density", Usual(warm.density * 0.95, cold.density * 1.05, "kg/m^3", cold.name)
    margin = 1.25 if cold.is_water else 2.0
    low, high = warm.dynamic_viscosity / margin, cold.dynamic_viscosity * margin
    yield "dynamic_viscosity", Usual(low, high, "mPa*s", cold.name)
    yield "kinematic_viscosity", Usual(low / warm.density, high / cold.density, "m^2/s", cold.name)
