"""A part asked with no pipe's name in front is followed through like any other."""

import math

import pytest

import grader

ONE_PIPE = """
given: {density: 998 kg/m3}
nodes: {sump: tank, top: {kind: tank, elevation: 18 m}}
pipes:
  main: {from: sump, to: top, length: 60 m, diameter: 80 mm, friction_factor: 0.024, flow_rate: 14 L/s,
    efficiency: 0.72, loss_coefficient: 11}
"""
IN_PARALLEL = """
given: {density: 1000 kg/m3}
nodes: {a: {supply: 90 L/s}, b: {demand: 90 L/s}}
pipes:
  p1: {from: a, to: b, length: 500 m, diameter: 200 mm, friction_factor: 0.022}
  p2: {from: a, to: b, length: 350 m, diameter: 150 mm, friction_factor: 0.025}
"""


def verdicts(problem, answers):
    typed = {part: value if isinstance(value, str) else f"{value:.4g}" for part, value in answers.items()}
    return [part.verdict for part in grader.check(problem, typed).parts]


def worked_from(velocity):
    head = velocity**2 / 19.62
    friction, minor = 0.024 * 750 * head, 11 * head
    lift = 18 + friction + minor
    power = f"{998 * 9.81 * 0.014 * lift / 0.72:.4g} W"
    return {
        "velocity": velocity,
        "head_loss": friction,
        "minor_loss": minor,
        "pump_head": lift,
        "pump_power": power,
    }


@pytest.mark.parametrize("prefix", ["", "main."])
@pytest.mark.parametrize("order", [1, -1])
def test_a_wrong_velocity_in_a_lone_pipe_is_charged_once(load_text, prefix, order):
    answers = {prefix + name: value for name, value in list(worked_from(4.73).items())[::order]}
    problem = load_text(ONE_PIPE, f"ask: [{', '.join(answers)}]")
    assert verdicts(problem, answers)[::order] == ["incorrect", *["follow_through"] * 4]


def test_a_pump_head_must_follow_from_the_students_own_losses(load_text):
    answers = worked_from(4.73) | {"head_loss": 33.3}
    del answers["pump_power"]
    problem = load_text(ONE_PIPE, f"ask: [{', '.join(answers)}]")
    assert (
        verdicts(problem, answers | {"pump_head": 18 + 33.3 + answers["minor_loss"]})[-1] == "follow_through"
    )
    assert verdicts(problem, answers | {"pump_head": 18 + 33.3 + 4.35 * 3.7})[-1] == "incorrect"


def test_feedback_names_a_part_as_it_was_asked(load_text):
    problem = load_text(ONE_PIPE, "ask: [velocity, minor_loss, pump_head]")
    first, second, _ = grader.check(problem, {"velocity": "4.73", "minor_loss": "12.54"}).parts
    assert "Continuity" in first.feedback
    assert second.feedback.endswith("Follows from your mean velocity.")


@pytest.mark.parametrize("name", ["velocity", "pump_head", "outlet_pressure", "total_head_loss"])
def test_the_band_is_the_same_with_and_without_the_pipes_name(load_text, name):
    plain, named, _ = grader.solve(load_text(ONE_PIPE, f"ask: [{name}, main.{name}, pump_power]")).to_dict()[
        "parts"
    ]
    assert (plain["low"], plain["high"]) == pytest.approx((named["low"], named["high"]))


def test_a_level_follows_from_a_wrong_sum_over_the_pipes(load_text):
    problem = load_text("""
        given: {friction_factor: 0.02, loss_coefficient: 2, length: 100 m}
        nodes: {up: tank, joint: , down: {kind: tank, elevation: 0 m}}
        pipes:
          p1: {from: up, to: joint, diameter: 100 mm, flow_rate: 20 L/s}
          p2: {from: joint, to: down, diameter: 200 mm}
        ask: [minor_loss, up.elevation]
    """)
    friction = sum(0.02 * 100 / bore * (0.08 / (math.pi * bore**2)) ** 2 / 19.62 for bore in (0.1, 0.2))
    assert verdicts(problem, {"minor_loss": 1.9, "up.elevation": friction + 1.9}) == [
        "incorrect",
        "follow_through",
    ]
    assert verdicts(problem, {"minor_loss": 1.9, "up.elevation": friction + 2.6}) == [
        "incorrect",
        "incorrect",
    ]


def test_a_definition_follows_from_the_one_loss_of_parallel_pipes(load_text):
    problem = load_text(IN_PARALLEL, "define: {twice: 2 * p1.head_loss}", "ask: [head_loss, twice]")
    assert verdicts(problem, {"head_loss": 5.97, "twice": 11.94}) == ["incorrect", "follow_through"]


def test_a_power_of_ten_made_again_does_not_excuse_every_small_flow(load_text):
    """The flows are 58.2 and 31.8 L/s."""
    problem = load_text(IN_PARALLEL, "ask: {p1.flow_rate: {unit: L/s}, p2.flow_rate: {unit: L/s}}")
    assert verdicts(problem, {"p1.flow_rate": 0.0582, "p2.flow_rate": 0.0318}) == [
        "incorrect",
        "follow_through",
    ]
    assert verdicts(problem, {"p1.flow_rate": 0.0582, "p2.flow_rate": 0.47}) == ["incorrect", "incorrect"]
