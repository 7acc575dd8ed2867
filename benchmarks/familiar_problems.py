"""Shapes of random problem on which marking was tuned."""

from simulated_problems import CHAIN, SI_UNITS, US_UNITS, Draw, Setting, Shape
from simulated_students import G


def _pump(draw: Draw) -> Setting:
    return draw.setting(
        "velocity friction_factor head_loss minor_loss pump_head pump_power",
        elevation_change=draw.between(5, 25, "m", "ft"),
        loss_coefficient=draw.between(4, 20),
        efficiency=draw.generator.choice(("0.6", "0.68", "0.75")),
    )


def _end_pressure(draw: Draw) -> Setting:
    if draw.us:
        draw.units = US_UNITS | {"outlet_pressure": "psia"}
    return draw.setting(
        "reynolds friction_factor head_loss outlet_pressure",
        elevation_change=draw.between(4, 20, "m", "ft"),
        inlet_pressure=draw.printed(1260 * G * (2 * draw.loss + 40), "kPa", "psi"),
    )


def _duct(draw: Draw) -> Setting:
    draw.given = {"density": "1.2 kg/m3", "dynamic_viscosity": "1.81e-5 Pa s", "material": "galvanised iron"}
    draw.units = SI_UNITS | {"pressure_drop": "Pa"}
    return draw.setting(
        "velocity hydraulic_diameter reynolds friction_factor pressure_drop",
        width=draw.between(0.4, 0.9, "mm"),
        height=draw.between(0.15, 0.35, "mm"),
        flow_rate=draw.between(0.6, 2, "m3/s"),
        length=draw.between(15, 80, "m"),
    )


def _two_pipes(draw: Draw) -> Setting:
    sizes = {"first": draw.inches, "second": {2: 3, 3: 4, 4: 6, 6: 8, 8: 10, 12: 16}[draw.inches]}
    cases = {case: {"pipe": f"{inches} in schedule 40 steel"} for case, inches in sizes.items()}
    ratio = {"head_loss_ratio": "first.head_loss / second.head_loss"}
    return draw.without("pipe", "diameter", "material").setting(CHAIN, cases, ratio)


def _flow(draw: Draw) -> Setting:
    loss = draw.printed(draw.loss, "m", "ft")
    return draw.without("flow_rate").setting("friction_factor velocity flow_rate", head_loss=loss)


def _bore(draw: Draw) -> Setting:
    loss = draw.printed(draw.loss, "m", "ft")
    return draw.without("pipe", "diameter").setting("friction_factor diameter", head_loss=loss)


def _loss(draw: Draw) -> Setting:
    return draw.setting(f"{CHAIN} pressure_drop")


def _fanning(draw: Draw) -> Setting:
    return draw.setting("reynolds fanning_friction_factor pressure_drop")


def _annulus(draw: Draw) -> Setting:
    return draw.without("pipe", "diameter").setting(
        "hydraulic_diameter velocity reynolds friction_factor head_loss",
        inner_diameter=draw.printed(0.5 * draw.bore, "mm"),
        outer_diameter=draw.printed(1.15 * draw.bore, "mm"),
    )


def _series(draw: Draw) -> Setting:
    cases = {
        case: {"diameter": draw.printed(draw.bore * share, "mm"), "length": draw.between(40, 400, "m")}
        for case, share in (("upper", 1.4), ("middle", 1.15), ("lower", 0.9))
    }
    total = {"overall_loss": " + ".join(f"{case}.head_loss" for case in cases)}
    return draw.without("pipe", "diameter", "length").setting("friction_factor head_loss", cases, total)


def _summer_and_winter(draw: Draw) -> Setting:
    cases = {"winter": {"temperature": "5 °C"}, "summer": {"temperature": "30 °C"}}
    draw.without("density", "dynamic_viscosity", "temperature")
    return draw.setting("reynolds friction_factor pressure_drop", cases, fluid="water")


def _two_flows(draw: Draw) -> Setting:
    cases = {
        case: {"velocity": draw.between(low, low + 0.8, "m/s", "ft/s")}
        for case, low in (("night", 1.8), ("peak", 3.2))
    }
    return draw.without("flow_rate").setting("flow_rate head_loss pump_power", cases, efficiency="0.65")


def _draining(draw: Draw) -> Setting:
    return draw.without("flow_rate").setting(
        "velocity reynolds friction_factor flow_rate",
        total_head_loss=draw.printed(1.3 * draw.loss, "m"),
        loss_coefficient=draw.between(6, 25),
    )


def _sizing(draw: Draw) -> Setting:
    loss = draw.printed(draw.loss, "m", "ft")
    return draw.without("pipe", "diameter").setting("diameter velocity reynolds", head_loss=loss)


def _supply_pressure(draw: Draw) -> Setting:
    return draw.setting(
        "velocity total_head_loss elevation_change pressure_drop inlet_pressure",
        inclination=f"{draw.between(1.5, 6)} deg",
        loss_coefficient=draw.between(3, 15),
        outlet_pressure=draw.between(1e5, 4e5, "kPa"),
    )


def _wall_shear(draw: Draw) -> Setting:
    return draw.setting("mass_flow_rate reynolds regime friction_factor wall_shear_stress friction_slope")


def _oil_pump(draw: Draw) -> Setting:
    rise = draw.between(5, 30, "m", "ft")
    return draw.setting("reynolds regime head_loss pump_power", elevation_change=rise, efficiency="0.55")


def _downhill(draw: Draw) -> Setting:
    return draw.setting(
        f"{CHAIN} pressure_drop", elevation_change=draw.printed(-2.5 * draw.loss - 5, "m", "ft")
    )


def _air_flow(draw: Draw) -> Setting:
    draw.given = {"density": "1.16 kg/m3", "dynamic_viscosity": "1.87e-5 Pa s", "roughness": "0.09 mm"}
    return draw.setting(
        "hydraulic_diameter friction_factor velocity flow_rate",
        width=draw.between(0.3, 0.8, "cm"),
        height=draw.between(0.15, 0.28, "cm"),
        length=draw.between(20, 60, "m"),
        head_loss=draw.between(5, 20, "m"),
    )


FAMILIAR: list[Shape] = [
    *((shape, {}) for shape in (_loss, _fanning, _pump, _end_pressure, _duct, _two_pipes, _flow, _bore)),
    *((shape, {"us": True}) for shape in (_loss, _pump, _end_pressure, _flow)),
    (_loss, {"laminar": True}),
    *((shape, {}) for shape in (_annulus, _series, _summer_and_winter, _draining, _supply_pressure)),
    *((shape, {}) for shape in (_wall_shear, _downhill, _air_flow)),
    *((shape, {"us": True}) for shape in (_two_flows, _sizing)),
    (_oil_pump, {"us": True, "laminar": True}),
    (_fanning, {"us": True}),
]
