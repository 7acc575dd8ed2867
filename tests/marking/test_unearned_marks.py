"""Follow-through is shown, not supposed: nonsense earns nothing, and a slip that recurs is charged once."""

import math

import pytest
from fluids.friction import Colebrook

import grader
from grader.spec.shipped import shipped_files

SHIPPED = [file.stem for file in shipped_files()]
TWO_PIPES = """
    given: {flow_rate: 20 L/s, kinematic_viscosity: 1e-6 m2/s}
    cases: {small: {diameter: 0.1 m}, large: {diameter: 0.25 m}}
    ask: [small.velocity, large.velocity]
"""
SMALL, LARGE = 0.02 / (math.pi / 4 * 0.1**2), 0.02 / (math.pi / 4 * 0.25**2)


def marks(problem, answers):
    problem = grader.load_problem(problem) if isinstance(problem, str) else problem
    return {part.id: part for part in grader.check(problem, answers).parts if part.id in answers}


def verdicts(problem, answers):
    return [part.verdict for part in marks(problem, answers).values()]


@pytest.mark.parametrize("name", SHIPPED)
def test_negative_and_zero_answers_earn_nothing(name):
    problem = grader.load_problem(name)
    numbers = [part for part in grader.solve(problem).to_dict()["parts"] if isinstance(part["value"], float)]
    for factor in (-1, 0):
        answers = {part["id"]: f"{factor * part['value']:.3g} {part['unit']}" for part in numbers}
        marked = grader.check(problem, answers).parts
        # In a system a flow has a sign, so flows that are all reversed are one slip, and may follow from each other.
        signed = [each for each in marked if factor and problem.layout.systems and "flow_rate" in each.id]
        assert not any(each.score for each in marked if each not in signed)
        assert marked[0].score == 0
        assert "correct" not in [each.verdict for each in signed]


def test_one_in_every_box_earns_next_to_nothing():
    problems = [grader.load_problem(name) for name in SHIPPED]
    results = [grader.check(problem, {part.id: "1" for part in problem.parts}) for problem in problems]
    assert sum(result.score for result in results) <= 0.04 * sum(result.max_score for result in results)


@pytest.mark.parametrize(
    ("factor", "loss", "verdict"),
    [
        # h = f × (75 / 1.37) × 1.49² / 19.62 = 6.195 f
        ("0.02", "0.124", "follow_through"),
        ("0.02", "0.121", "follow_through"),  # from 0.0195
        ("0.02", "0.127", "follow_through"),  # from 0.0205
        ("0.02", "0.112", "incorrect"),
        ("0.02", "0.136", "incorrect"),
        ("0.02", "0.1", "incorrect"),  # 0.124 to one figure, but not within 5% of it
        ("0.0165", "0.1", "follow_through"),  # 0.1022
        ("0.01", "0.032", "incorrect"),
    ],
)
def test_a_typed_value_stands_for_no_more_than_two_figures_do(factor, loss, verdict):
    answers = {"velocity": "1.49", "friction_factor": factor, "head_loss": loss}
    assert verdicts("hdpe-flume", answers)[-1] == verdict


@pytest.mark.parametrize(
    ("factor", "verdict"),
    [("0.06", "follow_through"), ("1.00", "incorrect"), ("1.08", "follow_through")],
    ids=["believable", "absurd", "absurd but a power of ten"],
)
def test_nothing_follows_from_an_absurd_value_that_no_mistake_explains(factor, verdict):
    answers = {"velocity": "1.49", "friction_factor": factor, "head_loss": f"{6.195 * float(factor):.3g}"}
    assert verdicts("hdpe-flume", answers)[-1] == verdict


def test_a_part_does_not_follow_from_one_that_it_does_not_depend_on():
    """These are the answers for a duct 500 mm wide."""
    assert (
        verdicts("ventilation-duct", {"velocity": "10", "hydraulic_diameter": "0.375"}) == ["incorrect"] * 2
    )


def test_the_same_wrong_number_typed_again_is_not_working():
    answers = {
        "small.head_loss": "1.5",
        "small.pressure_drop": "1.5",
        "large.head_loss": "1.5",
        "large.pressure_drop": "1.5",
    }
    assert verdicts("ethyl-alcohol-pipes", answers) == ["incorrect"] * 4


@pytest.mark.parametrize(
    ("small", "large", "verdict"),
    [
        (SMALL * 1.37, LARGE * 1.37, "follow_through"),
        (SMALL * math.pi, LARGE * math.pi, "follow_through"),
        (SMALL * 0.1, LARGE * 0.25, "follow_through"),  # D for D²
        (SMALL * 1.37, LARGE * 1.45, "incorrect"),
    ],
)
def test_a_slip_with_no_name_is_charged_once_when_it_recurs(load_text, small, large, verdict):
    answers = {"small.velocity": f"{small:.4g}", "large.velocity": f"{large:.4g}"}
    assert verdicts(load_text(TWO_PIPES), answers) == ["incorrect", verdict]


def test_a_classmates_numbers_are_not_one_slip(load_text):
    problem = load_text(TWO_PIPES, "vary: {flow_rate: [20 L/s, 27.4 L/s]}")
    answers = {"small.velocity": f"{SMALL * 1.37:.4g}", "large.velocity": f"{LARGE * 1.37:.4g}"}
    assert verdicts(problem, answers) == ["incorrect", "incorrect"]


@pytest.mark.parametrize(
    ("given", "bore"),
    [("diameter: 146 mm", 0.164), ("pipe: 6 in schedule 40 steel", 0.2027)],
    ids=["swapped digits", "the next row"],
)
def test_an_input_that_a_person_could_misread_is_charged_once_and_pointed_to(load_text, given, bore):
    problem = load_text(
        f"given: {{{given}, flow_rate: 30 L/s, kinematic_viscosity: 1 cSt}}", "ask: [velocity, reynolds]"
    )
    velocity = 0.03 / (math.pi / 4 * bore**2)
    first, second = marks(
        problem, {"velocity": f"{velocity:.4g}", "reynolds": f"{velocity * bore / 1e-6:.4g}"}
    ).values()
    assert (first.verdict, first.mistakes, second.verdict) == ("incorrect", (), "follow_through")
    assert "another value for the inside diameter" in first.feedback


def test_g_left_out_in_both_cases_is_named_and_charged_once():
    answers = {
        "small.head_loss": "71.9",
        "small.pressure_drop": "56.6",
        "large.head_loss": "2.61",
        "large.pressure_drop": "2.05",
    }
    parts = list(marks("ethyl-alcohol-pipes", answers).values())
    assert [part.verdict for part in parts] == ["correct", "incorrect", "correct", "follow_through"]
    assert parts[1].mistakes[0] == "gravity_omitted"


def test_a_slip_beside_a_chart_error_is_charged_once():
    """A bore of 12.5 in taken as 12.5 m, with f read 2.5% high."""
    velocity, flow = marks("allowable-loss-flow", {"velocity": "24.4", "flow_rate": "3000"}).values()
    assert (velocity.mistakes[0], flow.verdict) == ("length_unit_not_converted", "follow_through")


def test_a_slip_that_recurs_beside_a_second_is_charged_once():
    """Water's density in Re and again in the drop, and 16/Re for the Fanning factor."""
    answers = {
        "velocity": "6.51",
        "reynolds": "7.36e4",
        "fanning_friction_factor": "0.000217",
        "pressure_drop": "0.777",
        "pump_power": "0.0971",
    }
    assert verdicts("kerosene-transfer", answers) == [
        "correct",
        "incorrect",
        "incorrect",
        "follow_through",
        "follow_through",
    ]


def test_two_slips_in_one_step_are_both_named():
    """v/g for v²/2g: 0.1198 × (125 / 0.3032) × 4.5 / 9.81."""
    (part,) = marks("fuel-oil-head-loss", {"head_loss": "22.65"}).values()
    assert {"velocity_not_squared", "missing_two_in_2g"} <= set(part.mistakes)


def test_a_rise_taken_for_a_fall_is_charged_once_though_the_pump_comes_out_negative():
    answers = {"head_loss": "13.4", "minor_loss": "2.57", "pump_head": "-2.03", "pump_power": "-0.552"}
    assert verdicts("pump-to-tank", answers) == ["correct", "correct", "incorrect", "follow_through"]


@pytest.mark.parametrize(
    ("problem", "answers", "mistake"),
    [
        ("oil-pump-stations", {"velocity": "2.246"}, "outside_diameter_as_bore"),  # 12.75 in
        ("hazen-williams-main", {"head_loss": "0.00741"}, "length_unit_not_converted"),  # 1.2 km as 1.2 m
        ("kerosene-transfer", {"pressure_drop": "2339"}, "area_unit_not_converted"),
        ("hdpe-flume", {"reynolds": "2.037e6"}, "wrong_temperature"),  # 1.0034 cSt, at 20 °C
        ("gravity-main-size", {"friction_factor": "0.0171", "diameter": "350 mm"}, "stock_size_given"),
        ("uphill-oil-line", {"head_loss": "21.7", "outlet_pressure": "323"}, "gauge_for_absolute"),
        ("uphill-oil-line", {"outlet_pressure": "428"}, "other_quantity"),
        ("laminar-profile", {"max_velocity": "2.00", "local_velocity": "2.00"}, "other_quantity"),
        ("rectangular-weir", {"unit_discharge": "0.0731"}, "gravity_omitted"),
    ],
)
def test_further_mistakes_are_named(problem, answers, mistake):
    *_, part = marks(problem, answers).values()
    assert (part.verdict, mistake in part.mistakes[:2]) == ("incorrect", True)


def test_a_stock_size_is_not_blamed_on_a_formula():
    """v²/g would give 348 mm."""
    assert marks("gravity-main-size", {"diameter": "350 mm"})["diameter"].mistakes == ("stock_size_given",)


def test_a_mistake_that_another_answer_rules_out_is_not_named():
    """The smooth curve is far off, and half the bore would give this f; but Re and the loss have the whole bore."""
    factor = Colebrook(1.315e5 / 2, 0.046 / 19.05) * 0.97
    answers = {
        "small.reynolds": "1.315e5",
        "small.friction_factor": f"{factor:.3g}",
        "small.head_loss": f"{3216 * factor:.3g}",
    }
    assert (
        "radius_for_diameter" not in marks("ethyl-alcohol-pipes", answers)["small.friction_factor"].mistakes
    )


@pytest.mark.parametrize(
    ("problem", "part", "answer", "words"),
    [
        ("fuel-oil-head-loss", "head_loss", "63.7", "Darcy-Weisbach"),
        ("steel-main-flow", "velocity", "0.0123", "work forwards"),
    ],
)
def test_an_answer_that_nothing_explains_gets_a_way_to_check_it(problem, part, answer, words):
    marked = marks(problem, {part: answer})[part]
    assert (marked.mistakes, words in marked.feedback) == ((), True)


@pytest.mark.parametrize(
    ("drop", "verdict"), [(373, "follow_through"), (457, "incorrect"), (981, "follow_through")]
)
def test_a_pressure_below_vacuum_follows_only_from_a_recognised_slip(load_text, drop, verdict):
    """The drop is 98.1 kPa, so the last is out by a power of ten."""
    problem = load_text(
        "given: {density: 1000 kg/m3, head_loss: 10 m, inlet_pressure: 300 kPa}",
        "ask: [pressure_drop, outlet_pressure]",
    )
    answers = {"pressure_drop": f"{drop} kPa", "outlet_pressure": f"{300 - drop} kPa"}
    assert grader.check(problem, answers).parts[1].verdict == verdict
