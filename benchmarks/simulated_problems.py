"""The problems that simulated students sit: every shipped one, and random ones, each with its hand working."""

import math
import random
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from simulated_students import ROUGHNESS, SI_VALUE, WATER, G, Line, PipeWorking, Student, steel_bore

SI_UNITS = {
    **dict.fromkeys(("diameter", "hydraulic_diameter", "head_loss", "minor_loss", "total_head_loss"), "m"),
    **dict.fromkeys(("pump_head", "elevation_change", "overall_loss"), "m"),
    **dict.fromkeys(("velocity", "max_velocity", "local_velocity", "critical_velocity_range"), "m/s"),
    **dict.fromkeys(("pressure_drop", "inlet_pressure", "outlet_pressure"), "kPa"),
    "flow_rate": "m3/s", "critical_flow_range": "L/s", "mass_flow_rate": "kg/s", "pump_power": "kW",
    "wall_shear_stress": "Pa", "dynamic_viscosity": "cP", "kinematic_viscosity": "mm2/s",
    "roughness": "mm", "unit_discharge": "m2/s", "filling_time": "h",
}  # fmt: skip
US_UNITS = {
    **dict.fromkeys(("velocity_head", "head_loss", "minor_loss", "total_head_loss", "pump_head"), "ft"),
    **dict.fromkeys(("pressure_drop", "inlet_pressure", "outlet_pressure"), "psi"),
    "diameter": "in", "area": "ft2", "velocity": "ft/s", "flow_rate": "ft3/s", "pump_power": "hp",
}  # fmt: skip
LINE_FIELDS = {
    "dynamic_viscosity": "viscosity", "diameter": "bore", "flow_rate": "flow", "head_loss": "loss",
    "total_head_loss": "loss", "elevation_change": "rise", "loss_coefficient": "fittings",
}  # fmt: skip
ACROSS_CASES = {
    "head_loss_ratio": lambda losses: losses[0] / losses[1],
    "overall_loss": sum,
}


class Setting(NamedTuple):
    name: str
    workings: dict[str, Callable[[Student], None]]
    """By case."""
    units: dict[str, str] = SI_UNITS
    """Those in which the student writes each quantity."""
    file: dict[str, Any] | None = None
    """The problem file's content; None for a shipped problem."""


def line(**given: Any) -> Line:
    """A line from givens as a problem file writes them."""
    fields: dict[str, Any] = {"printed_in": {}}
    for key, text in given.items():
        number, _, unit = str(text).partition(" ")
        if key == "pipe":
            series = re.search(r"(?:schedule|type) (\w+)", text)[1]
            fields["size"] = float(number), series if series.isalpha() else int(series)
            fields["material"] = "copper" if series.isalpha() else "commercial steel"
        elif key in ("material", "fanning"):
            fields[key] = text
        elif key == "temperature":
            fields["water_at"] = int(number)
        elif key == "inclination":
            fields["degrees"] = float(number)
        elif key != "fluid":
            name = LINE_FIELDS.get(key, key)
            fields[name], fields["printed_in"][name] = float(number) * SI_VALUE[unit], unit
    per = fields["printed_in"].get("flow", "").partition("/")[2]
    return Line(**fields, per_seconds={"min": 60, "h": 3600, "day": 86400}.get(per, 1))


def _poiseuille_section(student: Student, bore: float) -> float:
    """πD⁴/128, which times Δp/μL is the laminar flow rate."""
    bore *= 2 if student.made("radius_for_diameter", "Poiseuille") else 1
    power = 2 if student.made("dropped_exponent", "Poiseuille") else 4
    return (1 if student.made("dropped_pi") else math.pi) * bore**power / 128


def _capillary(student: Student) -> None:
    tube = line(density="870 kg/m3", diameter="2 mm", length="600 mm", flow_rate="30 mL/min")
    pipe, drop = PipeWorking(tube, student), student.take("pressure_drop", 42, "kPa")
    viscosity = _poiseuille_section(student, pipe.bore) * drop / (pipe.flow * pipe.length)
    pipe.viscosity = student.step("dynamic_viscosity", viscosity)
    kinematic = student.step("kinematic_viscosity", pipe.kinematic_viscosity())
    student.step("reynolds", pipe.mean_velocity() * pipe.across("reynolds") / kinematic)


def _laminar_profile(student: Student) -> None:
    tube = line(density="900 kg/m3", dynamic_viscosity="0.25 Pa s", diameter="40 mm", length="12 m")
    pipe, drop = PipeWorking(tube, student), student.take("pressure_drop", 60, "kPa")
    constant = student.made("constant_factor", 8, 32, 64) or 128
    power = student.made("wrong_dimension", 2, 3) or 4
    student.sheet["flow_formula"] = f"pi D^{power} dp / ({constant} mu L)"
    section = _poiseuille_section(student, pipe.bore) * 128 / constant * pipe.bore ** (power - 4)
    pipe.flow = student.step("flow_rate", section * drop / (pipe.viscosity * pipe.length))
    velocity = pipe.mean_velocity()
    pipe.reynolds(velocity)
    peak = student.step("max_velocity", 2 * velocity)
    position = student.take("radial_position", 12, "mm") / (pipe.bore / 2)
    power = 1 if student.made("dropped_exponent", "profile") else 2
    student.step("local_velocity", peak * (1 - position**power))
    student.step("wall_shear_stress", drop * pipe.across("loss") / (4 * pipe.length))


def _critical_range(tube: Line, student: Student) -> None:
    pipe = PipeWorking(tube, student)
    kinematic, area = student.step("kinematic_viscosity", pipe.kinematic_viscosity()), pipe.area()
    limits = {"lower": student.made("other_laminar_limit", 2100, 2300) or 2000, "upper": 4000}
    velocities = [
        student.step(f"{end}_velocity", limit * kinematic / pipe.across("reynolds"))
        for end, limit in limits.items()
    ]
    flows = [student.step(f"{end}_flow", speed * area) for end, speed in zip(limits, velocities, strict=True)]
    student.sheet |= {"critical_velocity_range": sorted(velocities), "critical_flow_range": sorted(flows)}


def _hazen_williams(student: Student) -> None:
    pipe = PipeWorking(line(diameter="300 mm", flow_rate="90 L/s", length="1.2 km"), student)
    unit_velocity = 0.849 * student.take("hazen_williams_c", 120) * (pipe.across("loss") / 4) ** 0.63
    power = 1 if student.made("dropped_exponent", "slope") else 1 / 0.54
    slope = student.step("friction_slope", (pipe.mean_velocity() / unit_velocity) ** power)
    student.step("head_loss", slope * pipe.length)


def _rough_reading(student: Student) -> None:
    ratio = student.step("relative_roughness", 1 / student.take("diameter_to_roughness", 1428))
    student.step("friction_factor", student.friction(student.take("reynolds", 2e6), ratio))


def _copper_reading(student: Student) -> None:
    PipeWorking(line(pipe="0.5 in type K"), student).friction(student.take("reynolds", 1.6e5))


def _old_main(student: Student) -> None:
    main = line(temperature=10, diameter="250 mm", length="600 m", flow_rate="85 L/s", head_loss="11.5 m")
    pipe = PipeWorking(main, student)
    velocity = pipe.mean_velocity()
    reynolds, head = pipe.reynolds(velocity), student.step("velocity_head", student.velocity_head(velocity))
    factor = student.step("friction_factor", pipe.take("loss") * pipe.across("loss") / (pipe.length * head))
    root = math.sqrt(factor * student.reading)
    ratio = student.step("relative_roughness", 3.7 * (10 ** (-0.5 / root) - 2.51 / (reynolds * root)))
    student.step("roughness", ratio * pipe.across("ratio"))


def _weir(student: Student) -> None:
    head = student.take("weir_head", 250, "mm") ** (1 if student.made("dropped_exponent", "head") else 1.5)
    share = 1 if student.made("wrong_formula", "no 2/3") else 2 / 3
    discharge = share * student.take("discharge_coefficient", 0.62) * math.sqrt(2 * student.gravity("weir"))
    per_metre = student.step("unit_discharge", discharge * head)
    flow = student.step("flow_rate", per_metre * student.take("crest_length", 1.8, "m"))
    student.step("filling_time", student.take("basin_volume", 5000, "m3") / flow)


def _written(text: str) -> Line:
    """A line from "length 75 m; diameter 1.37 m"."""
    return line(**dict(given.split(" ", 1) for given in text.split("; ")))


SHIPPED_LINES = {
    "allowable-loss-flow": "temperature 20; pipe 14 in schedule 80; head_loss 3.5 m; length 200 m",
    "coagulant-line": "density 1150 kg/m3; dynamic_viscosity 0.48 Pa s; flow_rate 3.78 L/min;"
    " length 15.25 m; pipe 0.5 in schedule 40",
    "concrete-pipe": "temperature 20; diameter 46 cm; velocity 1 m/s; length 30 m; roughness 0.001 ft",
    "ductile-iron-main": "temperature 20; flow_rate 1.5 m3/s; diameter 0.63 m; length 90 m;"
    " relative_roughness 0.0002",
    "fuel-oil-head-loss": "density 940 kg/m3; dynamic_viscosity 2.4 Pa s; pipe 12 in schedule 40;"
    " length 125 m; velocity 4.5 m/s",
    "gravity-main-size": "temperature 15; material coated ductile iron; flow_rate 120 L/s; length 1500 m;"
    " head_loss 12 m",
    "hdpe-flume": "temperature 10; flow_rate 190000 m3/day; material plastic; diameter 1.37 m; length 75 m",
    "oil-pump-stations": "density 850 kg/m3; dynamic_viscosity 3 cP; pipe 12 in schedule 80;"
    " flow_rate 185 L/s; length 6 km",
    "pump-to-tank": "temperature 20; pipe 4 in schedule 40; flow_rate 20 L/s; length 250 m;"
    " elevation_change 18 m; loss_coefficient 8.5; efficiency 0.72",
    "steel-main-flow": "temperature 15; material commercial steel; diameter 1 m; length 500 m; head_loss 2 m",
    "uphill-oil-line": "density 880 kg/m3; dynamic_viscosity 8 cP; flow_rate 45 L/s; diameter 150 mm;"
    " material galvanised iron; length 400 m; inclination 4; inlet_pressure 650 kPa",
    "ventilation-duct": "density 1.2 kg/m3; dynamic_viscosity 1.81e-5 Pa s; material galvanised iron;"
    " width 600 mm; height 300 mm; flow_rate 1.5 m3/s; length 40 m",
}


def shipped_settings() -> Iterator[Setting]:
    yield from (Setting(name, {"": _written(text)}) for name, text in SHIPPED_LINES.items())
    kerosene = _written(
        "density 51.2 lb/ft3; dynamic_viscosity 2.1 cP; pipe 3 in schedule 40; flow_rate 150 gal/min;"
        " length 800 ft; efficiency 0.7; fanning yes"
    )
    yield Setting("kerosene-transfer", {"": kerosene}, US_UNITS)
    alcohol = (
        "density 787 kg/m3; dynamic_viscosity 1 cP; flow_rate 5 L/s; length 125 m; pipe {} in schedule 80"
    )
    sizes = {"small": 1.5, "large": 3}
    yield Setting("ethyl-alcohol-pipes", {case: _written(alcohol.format(sizes[case])) for case in sizes})
    tubes = {
        "cold_water": "temperature 5; pipe 0.5 in type K",
        "hot_water": "temperature 95; pipe 0.5 in type K",
        "fuel_oil": "density 940 kg/m3; dynamic_viscosity 2.4 Pa s; pipe 12 in schedule 40",
    }
    ranges = {case: partial(_critical_range, _written(text)) for case, text in tubes.items()}
    yield Setting("critical-velocity-range", ranges)
    yield Setting("moody-reading", {"rough": _rough_reading, "copper": _copper_reading})
    yield Setting("capillary-viscometer", {"": _capillary})
    yield Setting("laminar-profile", {"": _laminar_profile})
    yield Setting("hazen-williams-main", {"": _hazen_williams}, SI_UNITS | {"friction_slope": "m/km"})
    yield Setting("old-main-roughness", {"": _old_main})
    yield Setting("rectangular-weir", {"": _weir})


class Draw:
    """Plausible givens for a random problem, to which a shape adds its own."""

    def __init__(self, generator: random.Random, *, us: bool = False, laminar: bool = False):
        self.generator, self.us = generator, us
        self.units = US_UNITS if us else SI_UNITS
        choice, uniform = generator.choice, generator.uniform
        self.inches, schedule = choice((2, 3, 4, 6, 8, 12)), choice((40, 80))
        self.bore, self.velocity = steel_bore(self.inches, schedule), uniform(0.8, 4)
        self.length, self.density = uniform(30, 900), uniform(720, 1260)
        reynolds = 10 ** (uniform(1.5, 3.1) if laminar else uniform(4.4, 6))
        self.loss = (
            (64 / reynolds if laminar else 0.022) * self.length / self.bore * self.velocity**2 / (2 * G)
        )
        flow = self.velocity * math.pi * self.bore**2 / 4
        self.given = {
            "length": self.printed(self.length, "m", "ft"),
            "flow_rate": self.printed(flow, choice(("L/s", "L/min", "m3/h")), "gal/min"),
        }
        if laminar or generator.random() < 0.6:
            viscosity = self.density * self.velocity * self.bore / reynolds
            self.given["density"] = self.printed(self.density, "kg/m3", "lb/ft3")
            self.given["dynamic_viscosity"] = self.printed(viscosity, "Pa s", "cP")
        else:
            self.given |= {"fluid": "water", "temperature": f"{choice(list(WATER))} °C"}
        if generator.random() < 0.6:
            self.given["pipe"] = f"{self.inches} in schedule {schedule} steel"
        else:
            self.given["diameter"] = self.printed(self.bore, "mm", "in")
            self.given["material"] = choice(list(ROUGHNESS)[1:])

    def printed(self, value: float, si_unit: str = "", us_unit: str = "") -> str:
        unit = us_unit if self.us else si_unit
        return f"{float(f'{value / SI_VALUE[unit]:.3g}'):g} {unit}".strip()

    def between(self, low: float, high: float, si_unit: str = "", us_unit: str = "") -> str:
        return self.printed(self.generator.uniform(low, high), si_unit, us_unit)

    def without(self, *names: str) -> "Draw":
        if "pipe" in names:
            self.given.setdefault("material", "commercial steel")
        self.given = {name: text for name, text in self.given.items() if name not in names}
        return self

    def setting(
        self, ask: str, cases: dict | None = None, define: dict | None = None, **given: str
    ) -> Setting:
        """With cases, each name in `ask` is asked of every case, and then whatever is defined."""
        given = self.given | given
        ids = [f"{case}.{name}".lstrip(".") for case in cases or [""] for name in ask.split()]
        shown = {part: self.units.get(part.rpartition(".")[2]) for part in [*ids, *(define or {})]}
        file = {"given": given, "ask": {part: {"unit": unit} if unit else {} for part, unit in shown.items()}}
        file |= {key: value for key, value in (("cases", cases), ("define", define)) if value}
        fanning = "fanning" in ask
        lines = {case: line(**given | own, fanning=fanning) for case, own in (cases or {"": {}}).items()}
        return Setting("", lines, self.units, file)


CHAIN = "velocity reynolds friction_factor head_loss"


Shape = tuple[Callable[[Draw], Setting], dict[str, bool]]


def random_settings(shapes: list[Shape], count: int, seed: int) -> Iterator[Setting]:
    """The shapes in turn, with random givens. A quarter of the problems ask for the final answer only."""
    for number in range(count):
        shape, options = shapes[number % len(shapes)]
        setting = shape(Draw(random.Random(f"{seed} problem {number}"), **options))
        final_only = number % 4 == 3
        if final_only:
            setting.file["ask"] = dict([setting.file["ask"].popitem()])
        words = [shape.__name__.strip("_"), *options, *["final"] * final_only, str(number)]
        yield setting._replace(name="-".join(words).replace("_", "-"))
