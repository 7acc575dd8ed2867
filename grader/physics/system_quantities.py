"""The quantities of nodes, machines and fittings. A problem has them only when it has such things."""

from collections.abc import Mapping
from dataclasses import replace

from grader.physics import kinds
from grader.physics.quantities import (
    FRICTION_FACTORS,
    NOT_NEGATIVE,
    QUANTITIES,
    SIGNED,
    Quantity,
    with_wording,
)


def _by_name(*quantities: Quantity) -> dict[str, Quantity]:
    return {each.name: with_wording(each) for each in quantities}


FITTING_QUANTITIES = _by_name(
    Quantity("count", "n", kinds.NUMBER, NOT_NEGATIVE, "number"),
    Quantity("equivalent_diameters", "L_eq/D", kinds.NUMBER, NOT_NEGATIVE, "equivalent length in diameters"),
    Quantity("equivalent_length", "L_eq", kinds.LENGTH, NOT_NEGATIVE),
    Quantity("contraction_coefficient", "C_c", kinds.NUMBER, QUANTITIES["efficiency"].domain),
    Quantity(
        "turbulent_friction_factor", "f_T", kinds.NUMBER, title="fully turbulent friction factor of steel"
    ),
)
MEASURES = (
    "loss_coefficient",
    "equivalent_diameters",
    "equivalent_length",
    "head_loss",
    "contraction_coefficient",
)
"""The ways to state what one fitting loses."""

SIZING_QUANTITIES = _by_name(
    Quantity("nominal_size", "NPS", kinds.LENGTH, title="smallest standard size", everyday_units=("in", "in"))
)

_NODES_AND_MACHINES = _by_name(
    Quantity("elevation", "z", kinds.LENGTH, SIGNED),
    Quantity("head", "H", kinds.LENGTH, SIGNED, "total head"),
    Quantity("inlet_head", "H_1", kinds.LENGTH, SIGNED, "total head at the inlet"),
    Quantity("outlet_head", "H_2", kinds.LENGTH, SIGNED, "total head at the outlet"),
    Quantity("pressure", "p", kinds.PRESSURE, SIGNED, "gauge pressure", has_reference=True),
    Quantity("absolute_pressure", "p_abs", kinds.PRESSURE, SIGNED, is_absolute=True),
    Quantity("demand", "Q_out", kinds.FLOW_RATE, SIGNED, "flow drawn off"),
    Quantity("supply", "Q_in", kinds.FLOW_RATE, SIGNED, "flow fed in"),
    Quantity("vapour_pressure", "p_v", kinds.PRESSURE, NOT_NEGATIVE, is_absolute=True, table_doubt=0.02),
    Quantity(
        "npsh_available", "NPSH_A", kinds.LENGTH, SIGNED, "net positive suction head available", ("NPSH",)
    ),
    Quantity("pump_pressure", "Δp_p", kinds.PRESSURE, title="pressure rise of the pump or fan"),
    Quantity("turbine_head", "h_turb", kinds.LENGTH, spellings=("h_t",)),
    Quantity("turbine_power", "P_t", kinds.POWER),
)

# In a system a flow has a sign, a pipe may have no length, and H is the head at a node.
_CHANGED = {
    "flow_rate": replace(QUANTITIES["flow_rate"], domain=SIGNED, guess_order=-1),
    "mass_flow_rate": replace(QUANTITIES["mass_flow_rate"], domain=SIGNED),
    **{
        name: replace(QUANTITIES[name], domain=NOT_NEGATIVE)
        for name in ("length", "head_loss", "total_head_loss")
    },
    "pump_head": replace(QUANTITIES["pump_head"], symbol="h_p"),
    "efficiency": replace(QUANTITIES["efficiency"], title="efficiency"),
}
SYSTEM_QUANTITIES = _NODES_AND_MACHINES | _CHANGED

EVERY_QUANTITY = QUANTITIES | FITTING_QUANTITIES | SIZING_QUANTITIES | _NODES_AND_MACHINES

NODE_KINDS = ("junction", "tank", "jet", "end")
_AT_EVERY_NODE = ("elevation", "head", "pressure", "absolute_pressure")
_EXCHANGED = ("demand", "supply")
NAMES_AT = {
    "junction": (*_AT_EVERY_NODE, *_EXCHANGED, "velocity", "velocity_head", "npsh_available"),
    "tank": (*_AT_EVERY_NODE, *_EXCHANGED),
    "end": (*_AT_EVERY_NODE, *_EXCHANGED, "velocity", "velocity_head", "npsh_available"),
    "jet": (
        *_AT_EVERY_NODE,
        *("diameter", "area", "flow_rate", "velocity", "velocity_head", "loss_coefficient", "minor_loss"),
    ),
    "fitting": ("count", *MEASURES, "minor_loss"),
}
"""The quantities of each kind of node, and of a fitting."""

NOT_OF_A_PIPE = (
    *_AT_EVERY_NODE,
    *_EXCHANGED,
    "count",
    "equivalent_diameters",
    "equivalent_length",
    "contraction_coefficient",
)

LEVELS = ("elevation", "head", "inlet_head", "outlet_head")
"""These are measured from the datum."""
PRESSURES = ("pressure", "absolute_pressure", "inlet_pressure", "outlet_pressure")
FLOWS = ("flow_rate", "mass_flow_rate")
SIZES_OF_FLOW = (
    "velocity",
    "velocity_head",
    "reynolds",
    "head_loss",
    "minor_loss",
    "total_head_loss",
    "friction_slope",
)
"""These tell how large a flow is, but not which way it runs."""
SET_BY_THE_FLOW = ("velocity", "reynolds", *FRICTION_FACTORS, "friction_slope")
"""Pipes of one bore and wall have these in common only where they also carry one flow."""
ZERO_WITHOUT_FLOW = ("flow_rate", "velocity", "reynolds", "head_loss", "minor_loss", "total_head_loss")
HAS_PUMP = ("pump_head", "pump_pressure", "pump_power", "npsh_available")
HAS_TURBINE = ("turbine_head", "turbine_power")


def first_guess(place: str, name: str, values: Mapping[str, float]) -> float:
    """Where a search starts: a flow at 1 m/s, or a bore of 100 mm."""
    if name == "flow_rate":
        return values.get(f"{place}.area", 0.01)
    return {"diameter": 0.1, "friction_factor": 0.02, "density": 1000.0}.get(name, 1.0)
