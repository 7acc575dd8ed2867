"""The known mistakes. Each is declared once, and tried wherever a derivation gives it room."""

import math
from dataclasses import replace

from grader.physics import kinds, quantities
from grader.physics import pipe_slips as pipe
from grader.physics.defaults import DEFINITION
from grader.physics.friction import BLASIUS, COLEBROOK, FULLY_ROUGH, HAALAND, SMOOTH, SWAMEE_JAIN
from grader.physics.kinds import FOOT
from grader.physics.laminar import LAMINAR_LAW
from grader.physics.pipe_slips import USES_F
from grader.physics.quantities import STOCK_GUESSES
from grader.physics.slips import (
    LAW,
    Misread,
    Mistake,
    Misused,
    Miswritten,
    Written,
    in_si,
    in_us,
    rarely,
    scaled,
    swap,
    times,
    unsquared,
)
from grader.physics.system_mistakes import SYSTEM_MISTAKES
from grader.physics.tables.fluids import ZERO_CELSIUS

_G_C = 32.174  # pounds of mass in a slug
_HALF_BORE = {"D": "D / 2", "D_h": "D_h / 2"}
_OF_A_DUCT = {"hydraulic_diameter", "rectangle_area", "annulus_area"}
_USES_RE = ("reynolds", "lower_velocity", "upper_velocity")
_USES_DENSITY = ("viscosity", "specific_weight", "wall_shear", "mass_flow")
_USES_RISE = ("energy", "pump_head", "gradient_balance")
_USES_LEVEL = ("head", "jet_head", "npsh")


def _throughout(slip: Misused) -> Misused:
    """Levels taken wrongly at one node alone would mean something different for every datum."""
    return replace(slip, is_everywhere=True)


LAMINAR_FORMULA = Mistake(
    "laminar_formula_in_turbulent_flow",
    "This is what a laminar formula, such as f = 64/Re, gives. Check which regime your Reynolds number is in first.",
    (pipe.other_law(LAMINAR_LAW),),
)
TURBULENT_FORMULA = Mistake(
    "turbulent_formula_in_laminar_flow",
    "This is what a formula for turbulent flow gives. Check which regime your Reynolds number is in first.",
    (
        *(pipe.other_law(law, "laminar") for law in (COLEBROOK, SMOOTH, SWAMEE_JAIN, HAALAND)),
        rarely(pipe.other_law(BLASIUS, "laminar")),
    ),
)
LAW_OF_REGIME = {"laminar": LAMINAR_FORMULA, "turbulent": TURBULENT_FORMULA}
"""The mistake of using each regime's law where it does not hold."""

WRONG_DIMENSION = Mistake(
    "wrong_dimension",
    "Carry the units through each step: they should come out as the unit that the question shows.",
)

CONSTANT_FACTOR = Mistake(
    "constant_factor",
    "Check the numbers in the formula. Changing between radius and diameter is a common cause.",
)
SIGN_REVERSED = Mistake(
    "sign_reversed",
    "The size fits but the sign does not. A loss is positive, a drop is inlet minus outlet,"
    " and a flow is positive the way that the question says.",
    (times(-1),),
    weight=0.5,
)
ROUNDED_TOO_EARLY = Mistake(
    "rounded_too_early",
    "The method is right, but values on the way were rounded to two figures. Carry four, and round at the end.",
)

_ALL = (
    Mistake(
        "radius_for_diameter",
        "Radius and diameter may be mixed up. Re, ε/D and L/D all take the diameter, and A = πD²/4 = πr².",
        (
            swap(_HALF_BORE),
            swap(_HALF_BORE, "round_area"),
            swap({"D": "2 * D"}, "round_area"),
            rarely(swap({"pi": "2 * pi"}, "round_area")),  # D² halved, to get r²
            swap(_HALF_BORE, *_USES_RE),
            swap(_HALF_BORE, *USES_F),
            swap(_HALF_BORE, *_USES_RE, *USES_F, "relative_roughness", "diameter_to_roughness"),
            swap({"D": "2 * D"}),
            swap({"a": "2 * a"}, "hagen_poiseuille", "laminar_profile", "laminar_shape", "shear_profile"),
            swap(_HALF_BORE, "force_balance"),
            rarely(swap(_HALF_BORE, "relative_roughness", "diameter_to_roughness")),
        ),
    ),
    Mistake(
        "hydraulic_radius_for_diameter",
        "A/P is the hydraulic radius. The hydraulic diameter, which Re and L/D take, is four times that.",
        (swap({"D_h": "4 * D_h"}, "hydraulic_diameter"),),
    ),
    Mistake(
        "hydraulic_diameter_in_area",
        "The hydraulic diameter is for Re, ε/D and L/D only. Velocity comes from the duct's real area.",
        (swap({"A": "pi * D_h^2 / 4"}, "continuity", where=lambda use: bool(use.beside & _OF_A_DUCT)),),
    ),
    Mistake(
        "nominal_size_as_bore",
        "A pipe's nominal size is only its name. Look up the inside diameter for that size and schedule.",
        (pipe.bore_from(lambda row: [row.nominal_size]),),
    ),
    Mistake(
        "outside_diameter_as_bore",
        "This fits the pipe's outside diameter. The flow fills the bore: take the inside diameter from the table.",
        (pipe.bore_from(lambda row: [row.outside_diameter]),),
    ),
    Mistake(
        "stock_size_given",
        "This looks like the next stock size up. The question asks for the bore as calculated, before choosing a pipe.",
        (Miswritten(pipe.next_stock_sizes),),
        weight=100,  # a calculation seldom lands on exactly such a number
    ),
    Mistake(
        "wrong_schedule",
        "This fits the same size in another schedule or type. Check which table you took the bore from.",
        (pipe.bore_from(lambda row: row.other_bores),),
        weight=2,
    ),
    Mistake(
        "water_density_used",
        "This fits the density of cold water. Use the density of the fluid in the pipe.",
        (
            Misread(pipe.as_water, quantities.DENSITY),
            swap({"rho": "rho_w"}, *_USES_DENSITY),
            swap({"rho": "rho_w"}, "viscosity"),
            swap({"rho": "rho_w"}, "specific_weight"),
        ),
    ),
    Mistake(
        "wrong_temperature",
        "This fits the fluid's viscosity at another temperature. Check which row of the table you read, and its scale.",
        (
            pipe.at_temperatures(lambda kelvin: [ZERO_CELSIUS + 20]),
            pipe.at_temperatures(lambda kelvin: [kelvin - 10, kelvin + 10, kelvin - 5, kelvin + 5]),
            in_us(
                pipe.at_temperatures(lambda kelvin: [ZERO_CELSIUS + 32 + 1.8 * (kelvin - ZERO_CELSIUS)])
            ),  # °F taken as °C
            in_us(pipe.at_temperatures(lambda kelvin: [kelvin - 10 / 1.8, kelvin + 10 / 1.8])),
        ),
        weight=2,
    ),
    Mistake(
        "viscosity_kind_swapped",
        "Dynamic and kinematic viscosity may be swapped: Re = ρvD/μ = vD/ν. Their units tell them apart.",
        (
            swap({"rho": "1"}, "viscosity"),
            rarely(swap({"nu": "mu"}, *_USES_RE)),
            swap({"nu": "nu / rho"}, *_USES_RE),
            swap({"mu": "nu"}, "hagen_poiseuille"),
        ),
    ),
    Mistake(
        "time_unit_not_converted",
        "Check the unit of time. The formulas work in seconds, so convert minutes, hours and days.",
        (
            Misread(pipe.left_per_minute_hour_or_day, ("flow_rate", "mass_flow_rate", "velocity")),
            Miswritten(lambda seen: [Written(1 / seen.unit.seconds)] if seen.unit else []),
        ),
    ),
    Mistake(
        "length_unit_not_converted",
        "This fits a length left in millimetres, inches or the like. Put every length in metres, or every one in feet.",
        (Misread(pipe.length_as_printed), in_us(swap({"D": "12 * D", "D_h": "12 * D_h"}, *USES_F))),
    ),
    Mistake(
        "area_unit_not_converted",
        "This is out by 144, the square inches in a square foot. The formulas take lbf/ft² and ft², not psi and in².",
        (
            times(144, 1 / 144, where=pipe.has_pounds),
            in_us(
                Misread(lambda seen: [seen.value / 144] if seen.dimension == kinds.PRESSURE.dimension else [])
            ),
            in_us(swap({"A": "A / 144"}, "round_area", "rectangle_area", "annulus_area")),
            *(in_us(swap({"dp": wrong}, "end_pressures")) for wrong in ("dp / 144", "144 * dp")),
        ),
    ),
    Mistake(
        "feet_and_metres",
        "This fits feet taken for metres, or the reverse. A bare number is read in the unit that the question shows.",
        (Miswritten(pipe.feet_for_metres), Misread(pipe.feet_as_metres)),
    ),
    Mistake(
        "pound_mass_as_force",
        "This is out by 32.2. A pound of mass is not a pound of force: use slugs, or divide by g_c.",
        (
            times(_G_C, 1 / _G_C, where=pipe.has_pounds),
            *(in_us(swap({"rho": f"{_G_C} * rho"}, name)) for name in ("viscosity", "specific_weight")),
        ),
    ),
    # Two slips in one step are made in this order, so those that replace the law come before those that alter it.
    LAMINAR_FORMULA,
    TURBULENT_FORMULA,
    Mistake(
        "fully_rough_assumed",
        "This fits the flat, right-hand end of the curve. Read f at your own Reynolds number.",
        (pipe.other_law(FULLY_ROUGH),),
        weight=1.5,
    ),
    Mistake(
        "stopped_after_first_guess",
        "This fits a first guess at f. Find Re from your result, read f again, and repeat until it settles.",
        (
            pipe.other_law(FULLY_ROUGH, in_loop=True),
            pipe.f_is(str(STOCK_GUESSES["friction_factor"]), "turbulent", in_loop=True),
        ),
        weight=2.5,
    ),
    Mistake(
        "roughness_as_friction_factor",
        "This fits the roughness used as f. ε/D only picks the curve; f is read from the chart's left-hand axis.",
        (pipe.f_is("rr"), *(pipe.f_is(f"epsilon / {unit}") for unit in (1, 1e-3, FOOT))),
    ),
    Mistake(
        "ln_for_log10",
        "This fits natural logarithms. The friction formulas take logarithms to base 10.",
        tuple(map(pipe.with_natural_logs, (COLEBROOK, SWAMEE_JAIN, HAALAND))),
    ),
    Mistake(
        "roughness_ignored",
        "This fits the smooth-pipe curve. Work out the relative roughness, and follow that curve on the chart.",
        (swap({"rr": "0"}, LAW),),
        weight=2,
    ),
    Mistake(
        "roughness_power_of_ten",
        "The roughness may be out by a power of ten. Check the table's unit, and put ε and D in the same one.",
        (
            *pipe.roughness_times(10),
            *pipe.roughness_times(0.1),
            *(rarely(slip) for factor in (100, 1000, 0.01, 0.001) for slip in pipe.roughness_times(factor)),
        ),
        weight=1.5,
    ),
    Mistake(
        "fanning_for_darcy",
        "This fits a friction factor four times too small. The Darcy factor is 4 × the Fanning factor:"
        " check which one you have, and which one your formula takes.",
        (*pipe.factor_times(0.25), scaled(0.25, "fanning_friction_factor")),
        weight=1.5,
    ),
    Mistake(
        "darcy_for_fanning",
        "This fits a friction factor four times too large. The Fanning factor is a quarter of the Darcy factor:"
        " check which one is asked, and which one your formula takes.",
        (
            swap(
                {"f_F": "f_F / 4"},
                "fanning",
                where=lambda use: "fanning_friction_factor" not in use.given,
            ),
            *pipe.factor_times(4),
        ),
    ),
    Mistake(
        "velocity_not_squared",
        "This fits v in place of v². Losses grow with the square of the velocity.",
        (in_si(unsquared("v")), in_us(unsquared("v", FOOT))),
        weight=1.5,
    ),
    Mistake(
        "missing_two_in_2g",
        "This fits v²/g. The velocity head is v²/2g.",
        (swap({"g": "g / 2"}, "velocity_head"),),
        weight=1.5,
    ),
    Mistake(
        "gravity_omitted",
        "This fits a formula with g left out. A head is v²/2g, and its pressure is ρgh.",
        tuple(
            in_units(swap({"g": str(one)}, name))
            for in_units, one in ((in_si, 1), (in_us, FOOT))
            for name in ("specific_weight", "velocity_head", "dissipation", DEFINITION)
        ),
    ),
    Mistake(
        "minor_losses_ignored",
        "This fits a pipe with no fittings. Add their loss, K v²/2g, to the friction loss.",
        (swap({"K": "0"}, "minor_loss"), swap({"h_m": "0"}, "total_loss")),
    ),
    Mistake(
        "losses_ignored",
        "This fits a flow that loses no head. A pump has to make up the losses as well as the lift.",
        (
            swap(
                {"h_T": "0", "h": "0"}, "pump_head", "pipe_energy", where=lambda use: use.finds == "pump_head"
            ),
        ),
        weight=1.5,
    ),
    *SYSTEM_MISTAKES,
    Mistake(
        "efficiency_multiplied",
        "A pump draws more power than it gives the fluid, so divide by the efficiency.",
        (swap({"eta": "1 / eta"}, "pump_power"),),
    ),
    Mistake(
        "efficiency_ignored",
        "This is the power that the fluid receives. Allow for the pump's efficiency.",
        (swap({"eta": "1"}, "pump_power", "turbine_power"),),
    ),
    Mistake(
        "elevation_ignored",
        "This fits a level pipe. The energy equation has a term for the change in elevation.",
        (swap({"dz": "0", "theta": "0"}, *_USES_RISE), _throughout(swap({"elevation": "0"}, *_USES_LEVEL))),
    ),
    Mistake(
        "elevation_sign",
        "The change in elevation may have the wrong sign. Flowing uphill costs pressure; downhill gains it.",
        (
            swap({"dz": "-dz", "theta": "-theta"}, *_USES_RISE),
            _throughout(swap({"elevation": "-elevation"}, *_USES_LEVEL)),
        ),
    ),
    Mistake(
        "degrees_as_radians",
        "This fits the angle taken in radians. Check your calculator's mode; spreadsheets always use radians.",
        (scaled(180 / math.pi, "inclination"),),
    ),
    Mistake(
        "other_laminar_limit",
        "Books differ on the Reynolds number at which laminar flow ends. Use the limit that this course takes.",
        (Misread(lambda seen: [2300, 2100, 2000], ("laminar_limit",)),),
        weight=3,
    ),
    Mistake(
        "gauge_for_absolute",
        "This is out by one atmosphere. A gauge pressure is the absolute pressure less the atmosphere's:"
        " check which is given, and which is asked.",
        (
            Miswritten(lambda seen: [Written(offset=shift) for shift in pipe.atmospheres(seen)]),
            Misread(lambda seen: [seen.value + shift for shift in pipe.atmospheres(seen)]),
            swap({"p_atm": "0"}, "npsh"),
        ),
    ),
    Mistake(
        "other_quantity",
        "This is the right value of a different quantity. Read the question again for which one it asks.",
        (pipe.OTHER_QUANTITY,),
    ),
    SIGN_REVERSED,
    Mistake(
        "power_of_ten",
        "This fits a slip of a power of ten. Check your unit conversions, and the unit that you typed.",
        (
            times(1e3, 1e-3, 10, 0.1, 100, 0.01),
            rarely(times(*(10.0**power for power in (4, -4, 5, -5, 6, -6, 9, -9)))),
            rarely(scaled(1000, "flow_rate", "dynamic_viscosity")),
            rarely(scaled(0.001, "pressure_drop")),
        ),
    ),
    ROUNDED_TOO_EARLY,
    WRONG_DIMENSION,
    CONSTANT_FACTOR,
)

MISTAKES = {mistake.id: mistake for mistake in _ALL}
