"""What variants share is only what their numbers cannot change."""

import pytest

import grader
from grader.engine.program import RUNS_BEFORE_INLINING
from grader.errors import SpecError
from grader.marking.check import mark
from grader.solver.solution import solve
from grader.solver.variants import solve_variant

LINE = """\
given: {{fluid: water, temperature: {temperature}, pipe: {pipe}, flow_rate: {flow_rate}, length: 50 m,
  inlet_pressure: {inlet_pressure}, atmospheric_pressure: {atmospheric_pressure}}}
ask: [reynolds, outlet_pressure]
"""
USUAL = {
    "temperature": "20 °C",
    "pipe": "4-in Schedule 40 steel",
    "flow_rate": "20 L/s",
    "inlet_pressure": "300 kPa",
    "atmospheric_pressure": "101 kPa",
}


@pytest.fixture
def loaded(tmp_path):
    def load(text):
        (tmp_path / "p.yaml").write_text(text, encoding="utf-8")
        return grader.load_problem(tmp_path / "p.yaml")

    return load


@pytest.mark.parametrize(
    ("key", "value", "inlet"),
    [
        ("flow_rate", "25 L/s", "300 kPa"),
        ("temperature", "60 °C", "300 kPa"),
        ("pipe", "3-in Schedule 40 steel", "300 kPa"),
        ("inlet_pressure", "60 psia", "300 kPa"),
        ("atmospheric_pressure", "85 kPa", "60 psia"),
    ],
)
def test_a_variant_is_solved_as_if_it_had_been_written_so(loaded, key, value, inlet):
    usual = USUAL | {"inlet_pressure": inlet}
    problem = loaded(LINE.format(**usual) + f"vary: {{{key}: [{value}]}}\n")
    variant = solve_variant(problem, {key: problem.vary[key][0]})
    written = solve(loaded(LINE.format(**usual | {key: value})))
    assert variant.values == written.values != solve(problem).values
    assert variant.spreads("moody") == written.spreads("moody")


def test_givens_that_agree_only_as_written_fail_however_many_variants_came_first(loaded):
    problem = loaded(
        "given: {velocity: 2 m/s, area: 0.5 m^2, flow_rate: 1 m^3/s}\nask: [diameter]\n"
        "vary: {velocity: [2 m/s, 3 m/s]}\n"
    )
    same, other = problem.vary["velocity"]
    for _ in range(RUNS_BEFORE_INLINING + 1):
        solve_variant(problem, {"velocity": same})
    with pytest.raises(SpecError, match="disagree"):
        solve_variant(problem, {"velocity": other})


def test_an_answer_that_was_right_for_one_variant_is_marked_afresh_for_the_next(loaded):
    problem = loaded(
        "given: {velocity: 2 m/s, area: 0.5 m^2}\nask: [flow_rate]\nvary: {velocity: [2 m/s, 3 m/s]}\n"
    )
    slow, fast = (problem.with_givens({"velocity": each}) for each in problem.vary["velocity"])
    verdicts = [mark(each, {"flow_rate": "1.50 m^3/s"}).parts[0].verdict for each in (slow, fast, slow, fast)]
    assert verdicts == ["incorrect", "correct", "incorrect", "correct"]
