"""Shapes of problem kept apart from tuning, so that their figures say how marking does on what it has not met."""

from simulated_problems import Draw, Setting, Shape


def _booster(draw: Draw) -> Setting:
    return draw.setting(
        "reynolds friction_factor total_head_loss pump_head pump_power",
        elevation_change=draw.between(2, 12, "m", "ft"),
        loss_coefficient=draw.between(2, 9),
        efficiency="0.8",
    )


def _two_lengths(draw: Draw) -> Setting:
    cases = {"near": {"length": draw.between(40, 120, "m")}, "far": {"length": draw.between(300, 900, "m")}}
    return draw.without("length").setting("friction_factor head_loss pressure_drop", cases)


def _relining(draw: Draw) -> Setting:
    cases = {"old": {"material": "cast iron"}, "new": {"material": "coated ductile iron"}}
    ratio = {"head_loss_ratio": "old.head_loss / new.head_loss"}
    draw.without("pipe", "diameter", "material")
    return draw.setting("friction_factor head_loss", cases, ratio, diameter=draw.printed(draw.bore, "cm"))


def _known_velocity(draw: Draw) -> Setting:
    velocity = draw.printed(draw.velocity, "m/s", "ft/s")
    return draw.without("flow_rate").setting(
        "reynolds friction_factor flow_rate head_loss pressure_drop", velocity=velocity
    )


def _siphon(draw: Draw) -> Setting:
    return draw.without("flow_rate").setting(
        "friction_factor velocity minor_loss flow_rate",
        total_head_loss=draw.printed(1.1 * draw.loss, "m", "ft"),
        loss_coefficient=draw.between(2, 8),
    )


def _water_duct(draw: Draw) -> Setting:
    return draw.without("pipe", "diameter").setting(
        "hydraulic_diameter velocity friction_factor head_loss",
        width=draw.printed(1.3 * draw.bore, "mm"),
        height=draw.printed(0.6 * draw.bore, "mm"),
    )


def _uphill(draw: Draw) -> Setting:
    return draw.setting(
        "velocity reynolds head_loss inlet_pressure",
        elevation_change=draw.between(8, 30, "m", "ft"),
        outlet_pressure=draw.between(1.5e5, 3e5, "kPa", "psi"),
    )


def _fanning_pump(draw: Draw) -> Setting:
    return draw.setting("velocity fanning_friction_factor head_loss pump_power", efficiency="0.7")


def _syrup(draw: Draw) -> Setting:
    return draw.setting("mass_flow_rate reynolds friction_factor pressure_drop")


def _main_size(draw: Draw) -> Setting:
    return draw.without("pipe", "diameter").setting(
        "reynolds friction_factor diameter velocity", head_loss=draw.printed(0.7 * draw.loss, "m")
    )


HELD_OUT: list[Shape] = [
    *((shape, {}) for shape in (_booster, _two_lengths, _relining, _siphon, _water_duct, _main_size)),
    *((shape, {"us": True}) for shape in (_known_velocity, _uphill, _fanning_pump)),
    (_uphill, {}),
    (_syrup, {"laminar": True}),
]
