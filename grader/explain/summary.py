"""A solved problem in words: its statement, its questions, and each reference and band."""

import math

from grader.engine.keys import split_key
from grader.engine.memo import kept
from grader.engine.relation import LAW_ERROR
from grader.errors import listed
from grader.explain.sketch.directions import directions
from grader.explain.sketch.facts import Facts
from grader.explain.statement import listed_givens
from grader.explain.values_used import values_used
from grader.model.joints import Joints
from grader.model.system import SystemModel
from grader.notation import format_value
from grader.physics.quantities import REGIMES
from grader.physics.system_quantities import FLOWS
from grader.physics.system_relations import TRIAL_STOP
from grader.solver.margins import split_flows
from grader.solver.solution import Solution
from grader.spec.layout import name_of, spoken
from grader.spec.problem import Part

_ALONG_A_PIPE = ("pressure_drop", "pressure_gradient", "elevation_change", "inclination")


def statement_text(solution: Solution) -> str:
    """The statement with its numbers filled in, or the givens where the author wrote none; and the values used."""
    written = solution.problem.statement
    own = [solution.filled(written)] if written else listed_givens(solution)
    return "\n\n".join([*own, *values_used(solution)])


def prompt_text(solution: Solution, part: Part) -> str:
    prompt, convention = solution.filled(part.prompt), _sign_convention(solution, part)
    if not convention or convention in prompt:
        return prompt
    return f"{prompt} Count it as {convention}." if prompt.endswith(("?", ".")) else f"{prompt}, {convention}"


def _sign_convention(solution: Solution, part: Part) -> str:
    """Empty where the answer has no sign, or the problem's own wording shows that it is positive."""
    model, name = solution.model, part.quantity.name
    if not isinstance(model, SystemModel) or name not in (*FLOWS, *_ALONG_A_PIPE) or part.form != "number":
        return ""
    joints = model.joints_of(part.case)
    pipes = joints.system.pipes
    pipe = pipes.get(split_key(solution.problem.layout.in_lone_pipe(part.keys[0]))[0])
    if not pipe or (name in FLOWS and _directions(solution, joints)[pipe.place] > 0):
        return ""
    start, end = name_of(pipe.start), name_of(pipe.end)
    return f"{'positive' if name in FLOWS else 'going'} from {start} to {end}"


@kept
def _directions(solution: Solution, joints: Joints) -> dict[str, int]:
    return directions(Facts(solution), joints)


def answer_form(solution: Solution, part: Part) -> str:
    """What to type for a part: its unit, and anything else that is asked of the answer."""
    if part.form == "regime":
        return listed(REGIMES, "or")
    if part.form == "formula":
        return f"a formula in {listed(solution.problem.quantities[name].symbol for name in part.in_terms_of)}"
    asks = [solution.shown_unit(part).text or "no unit"]
    if part.form == "range":
        asks.append("from … to …")
    if part.figures:
        asks.append(f"{part.figures} significant figures")
    if part.require_unit:
        asks.append("type the unit")
    return ", ".join(asks)


def reference_text(solution: Solution, part: Part) -> str:
    if part.form == "regime":
        return REGIMES[int(solution.values[part.keys[0]])]
    if part.form == "formula":
        return solution.formula_text(part)
    unit = solution.shown_unit(part)
    return " to ".join(
        format_value(solution.values[key], unit, part.figures or _figures(solution, part, key))
        for key in part.keys
    )


def accepted_text(solution: Solution, part: Part) -> str:
    """The band of a number, or of each end of a range. Empty for other parts."""
    if part.form not in ("number", "range"):
        return ""
    unit = solution.shown_unit(part)
    return ", and ".join(
        " to ".join(
            format_value(end, unit, _figures(solution, part, key)) for end in solution.band(part, key)
        )
        for key in part.keys
    )


def _figures(solution: Solution, part: Part, key: str) -> int:
    """Four, or more for a value far larger than its band, such as a level high above the datum."""
    low, high = map(solution.shown_unit(part).from_si, solution.band(part, key))
    return min(max(math.ceil(math.log10(abs(high / (high - low)))) + 2, 4), 8) if high and high != low else 4


def reference_sentence(solution: Solution, part: Part) -> str:
    accepted = accepted_text(solution, part)
    return f"The reference is {reference_text(solution, part)}{accepted and f'; accepted: {accepted}'}."


def band_note(solution: Solution) -> str:
    """What the accepted ranges allow for."""
    model, on_friction, others = solution.model, dict[str, list[str]](), dict[str, None]()
    curve_errors = {case.curve_error for case in model.cases if case.curve}
    for each in solution.uncertain(solution.problem.tolerance):
        if not model.sources.isdisjoint(each.keys):
            below, above = f"{100 * (1 - each.low):.2g}%", f"{100 * (each.high - 1):.2g}%"
            margin = f"±{above}" if below == above else f"−{below} to +{above}"
            case, name = split_key(each.keys[0])
            if each.keys[0] in curve_errors:
                others[f"{margin} on a head read from the pump's curve"] = None
            elif name == LAW_ERROR:
                on_friction.setdefault(margin, []).append(spoken(case))
            else:
                others[
                    f"{margin} on a {'viscosity' if 'viscosity' in name else spoken(name)} from a table"
                ] = None
    is_system = isinstance(model, SystemModel)
    law = (
        "each pipe's friction law"
        if is_system and sum(map(len, on_friction.values())) > 1
        else "the friction law"
    )
    allowances = [
        f"{margin} on {law}" + (f" ({listed(cases)})" if len(on_friction) > 1 and all(cases) else "")
        for margin, cases in on_friction.items()
    ]
    if isinstance(model, SystemModel) and not model.sources.isdisjoint(split_flows(model)):
        others[f"{TRIAL_STOP:.0%} of the largest flow for trials that are stopped by hand"] = None
    own = (
        ", except where a part sets its own" if any(part.tolerance for part in solution.problem.parts) else ""
    )
    return f"The accepted ranges allow {listed([*allowances, *others, '1% for rounding'])}{own}."
