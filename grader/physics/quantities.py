"""Every quantity that a problem can give or ask for."""

import math
import sys
from dataclasses import dataclass, replace
from typing import NamedTuple

from grader.physics import kinds, wording
from grader.physics.kinds import Kind


class Domain(NamedTuple):
    """The physically possible values: strictly between `low` and `high`."""

    low: float
    high: float
    wording: str

    def holds(self, value: float) -> bool:
        return self.low < value < self.high


_JUST_BELOW_ZERO = -sys.float_info.min
POSITIVE = Domain(0, math.inf, "greater than zero")
NOT_NEGATIVE = Domain(_JUST_BELOW_ZERO, math.inf, "zero or more")
SIGNED = Domain(-math.inf, math.inf, "a finite number")
FRACTION = Domain(0, 1 + 1e-9, "above 0 and at most 1, such as 80% or 0.8")
SLOPE_ANGLE = Domain(-math.pi / 2 - 1e-9, math.pi / 2 + 1e-9, "between -90 and 90 degrees")
# Bumps as high as the radius would close the pipe.
ROUGHNESS_RATIO = Domain(
    _JUST_BELOW_ZERO, 0.5, "from 0 to below 0.5, as the roughness must be under the radius"
)


@dataclass(frozen=True)
class Quantity:
    name: str
    symbol: str
    kind: Kind
    domain: Domain = POSITIVE
    title: str = ""
    spellings: tuple[str, ...] = ()
    """Other ways to type the symbol in a formula."""
    has_reference: bool = False
    """Whether it is a pressure at a point, which is held as gauge and may be typed as absolute."""
    is_absolute: bool = False
    """Whether it is a pressure that is held as absolute."""
    is_head: bool = False
    """Whether it is a height of the flowing fluid, which may be typed as a column of water or mercury."""
    called: tuple[str, ...] = ()
    """Looser words and symbols that may label it in an answer. Several quantities can share one."""
    negated_by: tuple[str, ...] = ()
    """Words that stand for a minus sign, as in "3 m downhill"."""
    often_in_percent: bool = False
    """Whether a bare 75 may mean 75%."""

    guess_order: float = math.inf
    """A loop is opened at the quantity for which this is least, so that it goes on as the textbooks do."""
    table_doubt: float = 0.0
    """The share by which books differ on a value that has to be looked up."""
    everyday_units: tuple[str, str] | None = None
    """The SI and US units that it is usually printed in, where those are not the working ones."""
    is_written_out: bool = False
    """Whether worked solutions put its formula in its place, unless it is asked for."""
    goes_without_saying: bool = False
    """Whether a worked solution leaves its step out of a title."""

    is_own: bool = False
    """Whether it is an author's own."""
    is_recent: bool = False
    """Whether it is newer than the file format, so that a file may have a quantity of its own by this name."""

    @property
    def in_equations(self) -> str:
        """Its symbol in the package's own equations: the first spelling in plain letters. Empty if it has none."""
        plain = (each for each in (self.symbol, *self.spellings) if each.isascii() and each.isidentifier())
        return "" if self.name.endswith("_range") else next(plain, "")

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def label(self) -> str:
        return self.title or self.name.replace("_", " ")


_ALL = (
    Quantity("flow_rate", "Q", kinds.FLOW_RATE),
    Quantity("mass_flow_rate", "ṁ", kinds.MASS_FLOW_RATE, spellings=("mdot", "m_dot")),
    Quantity("velocity", "v", kinds.VELOCITY, title="mean velocity", spellings=("V",), guess_order=1),
    Quantity(
        "diameter",
        "D",
        kinds.LENGTH,
        title="inside diameter",
        spellings=("d",),
        guess_order=0,
        everyday_units=("mm", "in"),
    ),
    Quantity("radius", "a", kinds.LENGTH, title="inside radius", spellings=("R",), goes_without_saying=True),
    Quantity("area", "A", kinds.AREA, title="flow area", goes_without_saying=True),
    Quantity("length", "L", kinds.LENGTH),
    Quantity("width", "b", kinds.LENGTH, title="duct width", spellings=("w",)),
    Quantity("height", "y", kinds.LENGTH, title="duct height"),
    Quantity("inner_diameter", "D_i", kinds.LENGTH, title="inner diameter of the annulus"),
    Quantity("outer_diameter", "D_o", kinds.LENGTH, title="outer diameter of the annulus"),
    Quantity("wetted_perimeter", "P_w", kinds.LENGTH, goes_without_saying=True),
    Quantity("hydraulic_diameter", "D_h", kinds.LENGTH),
    Quantity("temperature", "T", kinds.TEMPERATURE, Domain(0, math.inf, "above absolute zero")),
    Quantity("density", "ρ", kinds.DENSITY, spellings=("rho",)),
    Quantity("specific_gravity", "sg", kinds.NUMBER),
    Quantity("specific_weight", "γ", kinds.SPECIFIC_WEIGHT, spellings=("gamma",)),
    Quantity(
        "dynamic_viscosity",
        "μ",
        kinds.DYNAMIC_VISCOSITY,
        spellings=("mu",),
        table_doubt=0.025,
        everyday_units=("mPa*s", "lbf*s/ft^2"),
    ),
    Quantity("kinematic_viscosity", "ν", kinds.KINEMATIC_VISCOSITY, spellings=("nu",)),
    Quantity("gravity", "g", kinds.ACCELERATION),
    Quantity("reynolds", "Re", kinds.NUMBER, title="Reynolds number", spellings=("N_R",)),
    Quantity("regime", "regime", kinds.NUMBER, NOT_NEGATIVE, "flow regime"),
    Quantity("laminar_limit", "Re_lam", kinds.NUMBER, title="Reynolds number where laminar flow ends"),
    Quantity("turbulent_limit", "Re_turb", kinds.NUMBER, title="Reynolds number where turbulent flow begins"),
    Quantity("lower_critical_velocity", "v_lam", kinds.VELOCITY),
    Quantity("upper_critical_velocity", "v_turb", kinds.VELOCITY),
    Quantity("lower_critical_flow", "Q_lam", kinds.FLOW_RATE),
    Quantity("upper_critical_flow", "Q_turb", kinds.FLOW_RATE),
    Quantity(
        "critical_velocity_range", "v", kinds.VELOCITY, title="range of velocity in the critical region"
    ),
    Quantity("critical_flow_range", "Q", kinds.FLOW_RATE, title="range of flow rate in the critical region"),
    Quantity(
        "roughness",
        "ε",
        kinds.LENGTH,
        NOT_NEGATIVE,
        spellings=("epsilon", "eps", "e"),
        everyday_units=("mm", "ft"),
    ),
    Quantity("relative_roughness", "ε/D", kinds.NUMBER, ROUGHNESS_RATIO, spellings=("rr",)),
    Quantity("diameter_to_roughness", "D/ε", kinds.NUMBER, Domain(2, math.inf, "above 2"), "ratio D/ε"),
    Quantity("friction_factor", "f", kinds.NUMBER, title="Darcy friction factor"),
    Quantity("fanning_friction_factor", "f_F", kinds.NUMBER, title="Fanning friction factor"),
    Quantity("stanton_friction_factor", "f_S", kinds.NUMBER, title="Stanton friction factor"),
    Quantity("hazen_williams_c", "C", kinds.NUMBER, title="Hazen-Williams coefficient"),
    Quantity("velocity_head", "h_v", kinds.LENGTH, is_written_out=True, goes_without_saying=True),
    Quantity("head_loss", "h", kinds.LENGTH, title="friction head loss", spellings=("h_L", "h_f")),
    Quantity("friction_slope", "S", kinds.NUMBER),
    Quantity("friction_coefficient", "k", kinds.NUMBER, title="loss coefficient for friction"),
    Quantity("loss_coefficient", "K", kinds.NUMBER, NOT_NEGATIVE, "sum of the fittings' loss coefficients"),
    Quantity("minor_loss", "h_m", kinds.LENGTH, NOT_NEGATIVE),
    Quantity("total_head_loss", "h_T", kinds.LENGTH),
    Quantity("frictional_dissipation", "E_f", kinds.SPECIFIC_ENERGY),
    Quantity("elevation_change", "Δz", kinds.LENGTH, SIGNED, "rise in elevation", ("dz", "delta_z")),
    Quantity("inclination", "θ", kinds.ANGLE, SLOPE_ANGLE, "upward inclination", ("theta",)),
    Quantity("inlet_pressure", "p_1", kinds.PRESSURE, SIGNED, has_reference=True),
    Quantity("outlet_pressure", "p_2", kinds.PRESSURE, SIGNED, has_reference=True),
    Quantity("atmospheric_pressure", "p_atm", kinds.PRESSURE, is_recent=True),
    Quantity("pressure_drop", "Δp", kinds.PRESSURE, SIGNED, spellings=("ΔP", "dp", "dP", "delta_p")),
    Quantity(
        "pressure_gradient", "Δp/L", kinds.PRESSURE_GRADIENT, SIGNED, "pressure drop per length", ("dpdx",)
    ),
    Quantity("frictional_pressure_gradient", "G", kinds.PRESSURE_GRADIENT),
    Quantity("pump_head", "H", kinds.LENGTH),
    Quantity("pump_power", "P", kinds.POWER),
    Quantity("efficiency", "η", kinds.NUMBER, FRACTION, "pump efficiency", ("eta",)),
    Quantity("wall_shear_stress", "τ_w", kinds.PRESSURE, spellings=("tau_w", "τ_0", "tau_0")),
    Quantity("shear_stress", "τ", kinds.PRESSURE, NOT_NEGATIVE, spellings=("tau",)),
    Quantity("radial_position", "r", kinds.LENGTH, NOT_NEGATIVE, "distance from the axis"),
    Quantity("local_velocity", "u", kinds.VELOCITY, NOT_NEGATIVE),
    Quantity("max_velocity", "u_max", kinds.VELOCITY, title="centreline velocity", spellings=("v_max",)),
    Quantity("kinetic_energy_factor", "α", kinds.NUMBER, spellings=("alpha",)),
    Quantity("entrance_length", "L_e", kinds.LENGTH, is_recent=True),
)

_HEADS: tuple[str, ...] = (
    "velocity_head",
    "head_loss",
    "friction_slope",
    "minor_loss",
    "total_head_loss",
    "pump_head",
)
_HEADS += ("head", "turbine_head", "npsh_available")


def with_wording(quantity: Quantity) -> Quantity:
    called, negated_by = (
        tuple(filter(None, table.get(quantity.name, "").split(", ")))
        for table in (wording.CALLED, wording.NEGATED_BY)
    )
    is_head, often_in_percent = quantity.name in _HEADS, quantity.name in wording.OFTEN_IN_PERCENT
    return replace(
        quantity, is_head=is_head, called=called, negated_by=negated_by, often_in_percent=often_in_percent
    )


QUANTITIES = {quantity.name: with_wording(quantity) for quantity in _ALL}

RANGES = {
    "critical_velocity_range": ("lower_critical_velocity", "upper_critical_velocity"),
    "critical_flow_range": ("lower_critical_flow", "upper_critical_flow"),
}

REGIMES = ("laminar", "critical", "turbulent")
"""In a derivation a regime is a number like any other: its position here."""

STANDARD_VALUES = {"gravity": 9.81, "laminar_limit": 2000.0, "turbulent_limit": 4000.0}
STOCK_GUESSES = {"friction_factor": 0.02, "fanning_friction_factor": 0.005}
"""What people write down when they have not worked a quantity out."""
STANDARD_ATMOSPHERE = 101325.0
"""In pascals, where a problem does not give `atmospheric_pressure`."""
WATER_DENSITY = 1000.0
"""In kg/m³: the reference for specific gravity."""
COLUMN_DENSITIES = {"water": WATER_DENSITY, "mercury": 13595.1}
"""In kg/m³: the conventional values behind "m of water" and "mmHg"."""

WRITING_ORDER = (
    *(
        "constant",
        "count",
        "water_density",
        "relative_roughness",
        "friction_coefficient",
        "loss_coefficient",
        "reynolds",
        "laminar_limit",
    ),
    *("turbulent_limit", "friction_factor", "fanning_friction_factor", "stanton_friction_factor"),
    *(
        "turbulent_friction_factor",
        "kinetic_energy_factor",
        "density",
        "specific_weight",
        "dynamic_viscosity",
    ),
    *("kinematic_viscosity", "gravity", "hazen_williams_c", "length", "max_velocity", "wall_shear_stress"),
    *("pressure_drop", "frictional_pressure_gradient", "flow_rate", "velocity", "lower_critical_velocity"),
    *("upper_critical_velocity", "width", "height", "diameter", "hydraulic_diameter", "radius", "area"),
    *("head", "elevation", "", "elevation_change"),
)
"""The order of the factors or terms in a formula, as in ρgQH. The empty name stands for all the others."""

# Ways to state one fact. Stating any of them replaces the table value or the default of all.
BORE = ("diameter", "radius", "area")
DENSITY = ("density", "specific_gravity", "specific_weight")
VISCOSITY = ("dynamic_viscosity", "kinematic_viscosity")
ROUGHNESS = ("roughness", "relative_roughness", "diameter_to_roughness")
ROUGHNESS_DOUBT = 0.04
"""Books print 0.045 or 0.046 mm for steel, and 0.25 or 0.26 mm for cast iron."""
FRICTION_FACTORS = ("friction_factor", "fanning_friction_factor", "stanton_friction_factor")
ELEVATION = ("elevation_change", "inclination")
FITTINGS = ("loss_coefficient", "minor_loss")
PUMP = ("pump_head", "pump_power")
