"""A wrong value is charged once by whichever ordinary route it is carried on, and excuses nothing else."""

import math

import pytest

import grader

TWIN = """
given: {friction_factor: 0.02, diameter: 100 mm, density: 1000 kg/m3}
nodes: {up: {kind: end, pressure: 500 kPa}, mid: , low: end}
pipes:
  a: {from: up, to: mid, length: 80 m, flow_rate: 20 L/s,
    fittings: {elbow: {count: 3, loss_coefficient: 0.9}, valve: {loss_coefficient: 6}}}
  b: {from: mid, to: low, length: 150 m}
"""
PUMPED = """
given: {friction_factor: 0.02, density: 1000 kg/m3}
nodes: {sump: tank, roof: {kind: tank, elevation: 20 m}}
pipes:
  main: {from: sump, to: roof, length: 200 m, diameter: 100 mm, efficiency: 0.75,
    pump_curve: 45 m - 20 m * (flow_rate / (30 L/s))^2}
"""
HEAD = (0.02 / (math.pi * 0.05**2)) ** 2 / 19.62
ONCE, TWICE = ["incorrect", "follow_through"], ["incorrect", "incorrect"]


def verdicts(problem, answers):
    typed = {part: value if isinstance(value, str) else f"{value:.4g}" for part, value in answers.items()}
    return [part.verdict for part in grader.check(problem, typed).parts if part.id in answers]


@pytest.mark.parametrize(("factor", "expected"), [(1, ONCE), (1.2, TWICE)])
class TestCarriedOn:
    """The second answer is what the first gives, times `factor`."""

    def test_a_velocity_into_a_pipe_of_the_same_bore(self, load_text, factor, expected):
        problem = load_text(TWIN, "ask: [a.velocity, b.head_loss]")
        loss = 0.02 * 1500 * 3.49**2 / 19.62
        assert verdicts(problem, {"a.velocity": 3.49, "b.head_loss": factor * loss}) == expected

    def test_a_velocity_into_another_case(self, load_text, factor, expected):
        problem = load_text(
            "given: {diameter: 100 mm, flow_rate: 20 L/s, friction_factor: 0.02}",
            "cases: {near: {length: 50 m}, far: {length: 150 m}}",
            "ask: [near.velocity, far.head_loss]",
        )
        loss = 0.02 * 1500 * 3.49**2 / 19.62
        assert verdicts(problem, {"near.velocity": 3.49, "far.head_loss": factor * loss}) == expected

    def test_a_velocity_into_a_nozzle(self, factor, expected):
        answers = {"hose.velocity": 3.62, "nozzle.velocity": factor * 3.62 * (65 / 30) ** 2}
        assert verdicts(grader.load_problem("fire-hose-nozzle"), answers) == expected

    def test_a_pressure_upstream(self, factor, expected):
        pressure = f"{factor * (300 + 9.8 * (8 + 20.6)):.4g} kPa"
        answers = {"hose.outlet_pressure": "300 kPa", "hose.head_loss": 20.6, "hydrant.pressure": pressure}
        assert verdicts(grader.load_problem("fire-hose-nozzle"), answers)[::2] == expected

    def test_a_fittings_loss_into_their_sum(self, load_text, factor, expected):
        problem = load_text(TWIN, "ask: [a.elbow.minor_loss, a.minor_loss]")
        answers = {"a.elbow.minor_loss": 1.4, "a.minor_loss": factor * (1.4 + 6 * HEAD)}
        assert verdicts(problem, answers) == expected

    def test_a_flow_along_the_system_curve(self, load_text, factor, expected):
        problem = load_text(PUMPED, "ask: [flow_rate, pump_power]")
        head = 20 + 0.02 * 2000 * (0.012 / (math.pi * 0.05**2)) ** 2 / 19.62
        answers = {"flow_rate": "12.0 L/s", "pump_power": f"{factor * 9810 * 0.012 * head / 0.75:.4g} W"}
        assert verdicts(problem, answers) == expected

    def test_into_a_difference_that_changes_sign(self, load_text, factor, expected):
        problem = load_text(TWIN, "define: {extra: b.head_loss - a.head_loss}", "ask: [a.head_loss, extra]")
        answers = {"a.head_loss": 17.3, "extra": factor * (30 * HEAD - 17.3)}
        assert verdicts(problem, answers) == expected

    def test_the_loss_of_parallel_pipes_into_a_pressure(self, load_text, factor, expected):
        problem = load_text("""
            given: {density: 1000 kg/m3, kinematic_viscosity: 1 cSt, roughness: 0.1 mm}
            nodes: {fork: {supply: 90 L/s, pressure: 400 kPa}, join: {demand: 90 L/s, elevation: 4 m}}
            pipes:
              a: {from: fork, to: join, length: 500 m, diameter: 150 mm}
              b: {from: fork, to: join, length: 300 m, diameter: 100 mm}
              c: {from: fork, to: join, length: 800 m, diameter: 150 mm}
            ask: [head_loss, join.pressure]
        """)
        pressure = f"{factor * (400 - 9.81 * (4 + 22.98)):.4g} kPa"
        assert verdicts(problem, {"head_loss": 22.98, "join.pressure": pressure}) == expected
        assert verdicts(problem, {"head_loss": 22.98, "join.pressure": "273 kPa"}) == TWICE


@pytest.mark.parametrize("loss", [0.02, 0.11, 0.47, 0.7])
def test_the_remainder_of_a_large_balance_does_not_excuse_any_small_loss(loss):
    """The student's velocities give 0.30 m."""
    right = {"narrow.velocity": 3.41, "wide.velocity": 1.51, "narrow.minor_loss": 1.48}
    answers = right | {"narrow.flow_rate": "36.7 L/s", "wide.minor_loss": loss}
    assert verdicts(grader.load_problem("series-pipes"), answers)[-1] == "incorrect"
