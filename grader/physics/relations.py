"""The definitions and balances of pipe flow.

Some follow from others, so that a solution can take the textbook's route. Where two routes reach a
quantity, the relation listed first is used.

A relation's `when` names a shape, or these: "level", "plain" (no fittings), and "pumped" or "unpumped"
(whether a pump lies between the points where the two pressures are taken). "alone" keeps it from the pipes
of a system, whose planner can take no relation that follows from the others.
"""

from collections.abc import Callable
from typing import Any

from grader.engine.relation import Relation
from grader.physics.equations import equation
from grader.physics.regimes import LAMINAR, TURBULENT


def from_source(source: str) -> Callable[..., Relation]:
    def relation(name: str, title: str, text: str, when: str = "", **more: Any) -> Relation:
        return Relation(name, title, equation(text), source, when, **more)

    return relation


geometry, defined = from_source("Geometry"), from_source("Definition")
mass, energy = from_source("Conservation of mass"), from_source("Conservation of energy")
forces, darcy = from_source("Balance of forces"), from_source("Weisbach (1845) and Darcy (1857)")
osborne_reynolds = from_source("Reynolds (1883)")

_SECTION = (
    geometry("round_area", "Area of a circle", "A = pi * D^2 / 4", "round"),
    geometry("radius", "Radius", "a = D / 2", "round"),
    geometry("round_perimeter", "Circumference", "P_w = pi * D", "round"),
    geometry("rectangle_area", "Area of a rectangle", "A = b * y", "rectangle"),
    geometry("rectangle_perimeter", "Perimeter of a rectangle", "P_w = 2 * b + 2 * y", "rectangle"),
    geometry("annulus_area", "Area of an annulus", "A = pi * (D_o^2 - D_i^2) / 4", "annulus"),
    geometry("annulus_perimeter", "Both walls of an annulus", "P_w = pi * (D_o + D_i)", "annulus"),
    defined("hydraulic_diameter", "Hydraulic diameter", "D_h = 4 * A / P_w", "duct"),
)

FLUID = (
    defined("specific_gravity", "Specific gravity", "rho = rho_w * sg"),
    defined("specific_weight", "Specific weight", "gamma = rho * g"),
    defined("viscosity", "Kinematic viscosity", "nu = mu / rho"),
)

_FLOW = (
    mass("continuity", "Continuity", "Q = v * A"),
    defined("mass_flow", "Mass flow rate", "mdot = rho * Q"),
    osborne_reynolds("reynolds", "Reynolds number", "Re = v * D_h / nu"),
    osborne_reynolds(
        "regime", "Flow regime", "regime = classify(Re, Re_lam, Re_turb)", gives="regime", one_way=True
    ),
    osborne_reynolds("lower_velocity", "End of laminar flow", "Re_lam = v_lam * D_h / nu"),
    osborne_reynolds("upper_velocity", "Start of turbulent flow", "Re_turb = v_turb * D_h / nu"),
    mass("lower_flow", "Continuity", "Q_lam = v_lam * A"),
    mass("upper_flow", "Continuity", "Q_turb = v_turb * A"),
    defined("relative_roughness", "Relative roughness", "rr = epsilon / D_h"),
    defined("diameter_to_roughness", "Relative roughness", "diameter_to_roughness = D_h / epsilon"),
    defined("roughness_ratios", "Relative roughness", "rr = 1 / diameter_to_roughness", "alone"),
)

_LOSSES = (
    defined("fanning", "Darcy and Fanning factors", "f = 4 * f_F"),
    defined("stanton", "Darcy and Stanton factors", "f = 8 * f_S"),
    defined("velocity_head", "Velocity head", "h_v = v^2 / (2 * g)"),
    darcy("darcy_weisbach", "Darcy-Weisbach", "h = f * L * h_v / D_h"),
    darcy("friction_coefficient", "Friction as a loss coefficient", "k = f * L / D_h"),
    defined("friction_loss", "Loss from its coefficient", "h = k * h_v", "alone"),
    defined("minor_loss", "Loss in the fittings", "h_m = K * h_v"),
    defined("total_loss", "Total loss", "h_T = h + h_m"),
    defined("dissipation", "Energy lost per unit mass", "E_f = g * h"),
)

_ENERGY = (
    geometry("inclination", "Rise along the pipe", "dz = L * sin(theta)"),
    defined("end_pressures", "Pressure drop", "dp = p_1 - p_2"),
    energy("energy", "Energy equation for a uniform pipe", "dp = gamma * (h_T + dz)", "unpumped"),
    energy("pump_head", "Energy equation with a pump", "H = h_T + dz", "unpumped"),
    energy("pump_head", "Energy equation with a pump", "H = h_T + dz - dp / gamma", "pumped"),
    energy("pump_power", "Pump power", "P = gamma * Q * H / eta"),
)

_PER_LENGTH = (
    defined("friction_slope", "Friction slope", "S = h / L"),
    darcy("darcy_slope", "Darcy-Weisbach per length", "S = f * h_v / D_h", "alone"),
    defined("pressure_gradient", "Pressure drop per length", "dpdx = dp / L"),
    energy("level_gradient", "Friction in a level pipe", "G = dp / L", "level plain unpumped"),
    defined("friction_gradient", "Pressure lost to friction per length", "G = gamma * S"),
    forces("gradient_balance", "Friction and gravity", "dpdx = G + gamma * sin(theta)", "plain unpumped"),
    defined("wall_shear", "Wall shear stress", "tau_w = f * rho * v^2 / 8"),
    forces("force_balance", "Force balance on the fluid", "tau_w = G * D_h / 4", "alone"),
    forces("shear_profile", "Shear stress across the pipe", "tau = tau_w * r / a", "round"),
    from_source("A typical value for a turbulent profile")(
        "turbulent_alpha",
        "Usual turbulent value",
        "alpha = 1.07",
        guard=TURBULENT,
        gives="kinetic_energy_factor",
    ),
)

_ENTRANCE = tuple(
    from_source("White, Fluid Mechanics")(
        f"{guard.name}_entrance",
        f"Entrance length in {guard.name} flow",
        text,
        guard=guard,
        gives="entrance_length",
        is_estimate=True,
    )
    for guard, text in ((LAMINAR, "L_e = 0.06 * Re * D_h"), (TURBULENT, "L_e = 4.4 * Re^(1/6) * D_h"))
)

# The density cancels from these, so a problem need not give it.
_WITHOUT_DENSITY = (
    osborne_reynolds("reynolds", "Reynolds number", "Re = mdot * D_h / (A * mu)", "alone"),
    energy("pump_power", "Pump power", "P = Q * dp / eta", "unpumped"),
)

RELATIONS = (*_SECTION, *FLUID, *_FLOW, *_LOSSES, *_ENERGY, *_PER_LENGTH, *_ENTRANCE, *_WITHOUT_DENSITY)

OF_STEADY_FULL_FLOW = ("continuity", "reynolds", "darcy_weisbach", "darcy_slope", "pipe_energy")
"""The names of the relations that take the flow to be steady and incompressible, and to fill the pipe."""
