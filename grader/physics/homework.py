"""What a student's homework is made of: what it gives and asks, and the values on the way."""

from typing import NamedTuple

from grader.physics.quantities import FRICTION_FACTORS


class AtAnEnd(NamedTuple):
    """A name for something at the inlet or the outlet of a single pipe."""

    key: str
    label: str
    example: str
    spellings: tuple[str, ...] = ()


AT_THE_ENDS = {
    "inlet": AtAnEnd("inlet.kind", "where it starts", "tank", ("from", "start")),
    "outlet": AtAnEnd("outlet.kind", "where it ends", "tank, or jet", ("to", "end")),
    "level_difference": AtAnEnd("inlet.elevation", "fall in level, start to end", "12 m", ("fall",)),
    "inlet_elevation": AtAnEnd("inlet.elevation", "level at the start", "30 m", ("z1", "z_1")),
    "outlet_elevation": AtAnEnd("outlet.elevation", "level at the end", "18 m", ("z2", "z_2")),
    "jet_diameter": AtAnEnd("outlet.diameter", "jet diameter", "25 mm", ("nozzle", "nozzle_diameter")),
    "jet_velocity": AtAnEnd("outlet.velocity", "jet velocity", "12 m/s", ("v_jet", "v_j", "vj")),
}
MOVED_TO_THE_ENDS = {
    "inlet_pressure": "inlet.pressure",
    "outlet_pressure": "outlet.pressure",
    "elevation_change": "outlet.elevation",
}
"""With a tank, these are of its surface and not of the pipe."""
KINDS_OF_END = {
    **dict.fromkeys(("tank", "reservoir", "open tank", "lake", "sump"), "tank"),
    **dict.fromkeys(("jet", "free jet", "nozzle", "air", "atmosphere", "free discharge"), "jet"),
    **dict.fromkeys(("pipe", "end"), "end"),
}

LEAST_SPECIFIC_GRAVITY = 0.4
"""Books write S for a liquid's specific gravity, and for a friction slope, which is far below this."""

NAMED_THINGS = {
    "pipe": ("standard pipe", "2 in schedule 40 steel"),
    "material": ("pipe material", "cast iron"),
    "schedule": ("schedule to choose from", "schedule 40 steel"),
    "fittings": ("fittings", "4 elbows, gate valve (K = 0.2)"),
    "fluid": ("fluid", "water"),
    "pump_curve": ("pump curve", "[0 L/s, 45 m], [20 L/s, 37 m]"),
    "method": ("friction law", "haaland"),
    "fittings_table": ("table of fittings", "typical, or crane"),
    "gallon": ("gallon", "us, or imperial"),
}
"""The label and an example of each given that is not a number."""
EXAMPLES = {
    "diameter": "50 mm",
    "roughness": "0.15 mm",
    "relative_roughness": "0.002",
    "loss_coefficient": "4.5",
    "specific_gravity": "0.85",
    "reynolds": "1.2e5",
    "efficiency": "75%",
    "hazen_williams_c": "120",
    "regime": "laminar",
    "head_loss": "3.2 m",
}
"""Where the example of the quantity's kind would mislead."""

GROUPS = {
    "Pipe": "diameter pipe length material roughness relative_roughness fittings loss_coefficient",
    "Fluid": "fluid temperature density specific_gravity specific_weight dynamic_viscosity kinematic_viscosity",
    "Flow": "flow_rate mass_flow_rate velocity reynolds regime",
    "Loss": "friction_factor fanning_friction_factor head_loss minor_loss total_head_loss pressure_drop",
    "Ends": f"{' '.join(AT_THE_ENDS)} {' '.join(MOVED_TO_THE_ENDS)}",
    "Pump": "pump_head pump_power efficiency pump_curve turbine_head turbine_power",
}
"""The order in which a student is offered things. Whatever is not here comes last."""
USUALLY_GIVEN = ("diameter", "length", "material", "flow_rate", "fluid", "temperature")
USUALLY_ASKED: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("diameter", "flow_rate", "velocity", "reynolds", "friction_factor", "head_loss"), ()),
    **dict.fromkeys(("minor_loss", "total_head_loss"), ("fittings", "loss_coefficient")),
    "pressure_drop": (),
    "level_difference": ("inlet",),
    "jet_velocity": ("outlet", "jet_diameter"),
    **dict.fromkeys(("pump_head", "pump_power"), ("efficiency", "pump_head", "pump_power", "pump_curve")),
}
"""Each is asked where it follows from the givens, and those hold one of the names beside it, if it has any."""

_OF_FRICTION = ("reynolds", "relative_roughness", "friction_factor")
_OF_A_SYSTEM = ("head", "flow_rate")
ON_THE_WAY = (
    (
        *("diameter", "hydraulic_diameter", "area", "density", "dynamic_viscosity", "roughness", "velocity"),
        *(*_OF_FRICTION, "head_loss", "loss_coefficient", "minor_loss", "total_head_loss", "pressure_drop"),
        *("wall_shear_stress", "max_velocity", *_OF_A_SYSTEM, "pump_head", "turbine_head"),
    ),
    ("velocity", "head_loss", "minor_loss", "pump_head", *_OF_FRICTION, *_OF_A_SYSTEM),
    ("friction_factor", *_OF_A_SYSTEM),
    _OF_A_SYSTEM,
)
"""The values that people write down on the way to an answer: all of them in order, then fewer for ever more pipes."""

PIPE_COLUMNS = (
    *("area", "velocity", "reynolds", "relative_roughness", "turbulent_friction_factor"),
    *(*FRICTION_FACTORS, "friction_slope", "head_loss"),
)
ITERATION_COLUMNS = ("velocity", "reynolds", "relative_roughness")
TRIAL_COLUMNS = ("velocity", "reynolds", *FRICTION_FACTORS)
"""What people tabulate: from each pipe's flow to its loss, in each pass on f, and for each trial of an unknown."""
