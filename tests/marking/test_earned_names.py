"""A mistake is named where the numbers show it, and not where a slip with no name fits as well."""

import math

import pytest
from fluids.friction import Colebrook

import grader

PSI, FOOT, ATMOSPHERE = 6894.757, 0.3048, 14.696
PIPE = "diameter: 0.1 m, length: 100 m, velocity: 2.5 m/s, kinematic_viscosity: 1 cSt, roughness: 0.046 mm"
FACTOR = Colebrook(2.5e5, 4.6e-4)
LOSS = FACTOR * 1000 * 2.5**2 / 19.62
DROP = 900 * 9.81 * 30 * FOOT / PSI


def marks(problem, answers):
    typed = {part: value if isinstance(value, str) else f"{value:#.4g}" for part, value in answers.items()}
    return [part for part in grader.check(problem, typed).parts if part.id in answers]


@pytest.mark.parametrize(
    ("typed", "mistake"),
    [
        (1000 * (80 - DROP + ATMOSPHERE), "power_of_ten"),
        (0.01 * (80 - DROP + ATMOSPHERE), "power_of_ten"),
        (DROP, "other_quantity"),
        (80 - 144 * DROP + ATMOSPHERE, "area_unit_not_converted"),
        (80 - 32.174 * DROP + ATMOSPHERE, "pound_mass_as_force"),
    ],
)
def test_a_slip_in_an_absolute_pressure_acts_on_the_number_as_typed(load_text, typed, mistake):
    problem = load_text(
        "given: {density: 56.185 lb/ft3, head_loss: 30 ft, inlet_pressure: 80 psi}",
        "ask: {outlet_pressure: {unit: psia}}",
    )
    (part,) = marks(problem, {"outlet_pressure": typed})
    assert (part.verdict, part.mistakes[:1]) == ("incorrect", (mistake,))


def test_a_round_area_for_a_duct_is_named_after_its_hydraulic_diameter_was_answered(load_text):
    problem = load_text(
        "given: {width: 0.6 m, height: 0.2 m, length: 40 m, head_loss: 10 m, roughness: 0.09 mm,",
        "  kinematic_viscosity: 15 cSt}",
        "ask: [hydraulic_diameter, velocity, flow_rate]",
    )
    velocity = 5.0
    for _ in range(20):
        velocity = math.sqrt(10 * 19.62 * 0.3 / (Colebrook(velocity * 0.3 / 15e-6, 3e-4) * 40))
    answers = {"hydraulic_diameter": 0.3, "velocity": velocity, "flow_rate": velocity * math.pi * 0.3**2 / 4}
    *_, flow = marks(problem, answers)
    assert flow.mistakes == ("hydraulic_diameter_in_area",)


def test_half_the_reynolds_number_is_named_where_the_velocity_was_not_asked(load_text):
    problem = load_text(
        "given: {diameter: 0.1 m, flow_rate: 20 L/s, kinematic_viscosity: 1 cSt}", "ask: [reynolds]"
    )
    (part,) = marks(problem, {"reynolds": 0.02 / (math.pi * 0.05**2) * 0.05 / 1e-6})
    assert part.mistakes[:1] == ("radius_for_diameter",)


@pytest.mark.parametrize("factor", [9.81**2, 1 / 19.62], ids=["v^2/2*g", "(v/2g)^2"])
@pytest.mark.parametrize("reading", [1, 1.01, 0.97])
def test_a_velocity_head_with_its_brackets_misplaced_gets_no_other_name(load_text, factor, reading):
    """The first is within a chart reading of 100 times the loss."""
    (part,) = marks(
        load_text(f"given: {{{PIPE}}}", "ask: [head_loss]"), {"head_loss": LOSS * factor * reading}
    )
    assert (part.verdict, part.mistakes) == ("incorrect", ())


def test_a_slip_that_an_earlier_answer_rules_out_excuses_no_later_one(load_text):
    """A bore left in millimetres would give the smooth curve's f, but the first velocity shows that it was not."""
    problem = load_text(
        "given: {flow_rate: 20 L/s, kinematic_viscosity: 1 cSt, roughness: 0.15 mm}",
        "cases: {a: {diameter: 100 mm}, b: {diameter: 150 mm}}",
        "ask: [a.velocity, a.reynolds, a.friction_factor, b.velocity]",
    )
    velocity = 0.02 / (math.pi * 0.05**2)
    *_, factor, other = marks(
        problem,
        {
            "a.velocity": velocity,
            "a.reynolds": velocity * 1e5,
            "a.friction_factor": Colebrook(velocity * 1e5, 0),
            "b.velocity": 0.02 / (math.pi * 75**2),
        },
    )
    assert factor.mistakes[0] == "roughness_ignored"
    assert (other.verdict, other.mistakes[0]) == ("incorrect", "length_unit_not_converted")


def test_a_caution_gives_way_to_a_later_answer_that_shows_another_slip():
    """π left out of the area raises Re, and so brings f near to the flat end of its curve."""
    velocity = 0.02 / (0.10226**2 / 4)
    factor = 0.97 * Colebrook(velocity * 0.10226 / 1.004e-6, 0.046 / 102.26)
    answers = {"friction_factor": factor, "head_loss": factor * 250 / 0.10226 * velocity**2 / 19.62}
    problem = grader.load_problem("pump-to-tank")
    (alone,) = marks(problem, {"friction_factor": factor})
    first, loss = marks(problem, answers)
    assert (alone.verdict, bool(alone.mistakes)) == ("correct", True)
    assert (first.verdict, first.mistakes, loss.verdict) == ("correct", (), "incorrect")


def test_two_slips_in_one_answer_are_named_once_a_later_answer_shows_one_alone(load_text):
    """The bore is left in millimetres throughout, and the fittings are left out of the velocity."""
    problem = load_text(
        "given: {diameter: 102 mm, length: 500 m, kinematic_viscosity: 0.4 cSt, roughness: 0.12 mm,",
        "  loss_coefficient: 25, total_head_loss: 60 m}",
        "ask: [velocity, reynolds]",
    )
    velocity = 5.0
    for _ in range(20):
        reynolds = velocity * 102 / 0.4e-6
        velocity = math.sqrt(60 * 19.62 * 102 / (Colebrook(reynolds, 0.12e-3 / 102) * 500))
    first, second = marks(problem, {"velocity": velocity, "reynolds": reynolds})
    assert {*first.mistakes, *second.mistakes} >= {"minor_losses_ignored", "length_unit_not_converted"}


WATER_AT_20 = {"density": 998.2, "viscosity": 1.002e-3}


def test_one_wrong_temperature_for_two_cases_is_charged_once(load_text):
    problem = load_text(
        "given: {fluid: water, diameter: 0.1 m, velocity: 2 m/s}",
        "cases: {winter: {temperature: 5 °C}, summer: {temperature: 35 °C}}",
        "ask: [winter.reynolds, summer.reynolds]",
    )
    reynolds = WATER_AT_20["density"] * 0.2 / WATER_AT_20["viscosity"]
    winter, summer = marks(problem, {"winter.reynolds": reynolds, "summer.reynolds": reynolds})
    assert (winter.mistakes[0], summer.verdict) == ("wrong_temperature", "follow_through")
    _, repeated = marks(problem, {"winter.reynolds": 1.7 * reynolds, "summer.reynolds": 1.7 * reynolds})
    assert repeated.verdict == "incorrect"


@pytest.mark.parametrize("order", [1, -1])
def test_a_wrong_temperature_is_charged_once_for_the_density_and_the_viscosity(load_text, order):
    density, viscosity = WATER_AT_20.values()
    answers = {"mass_flow_rate": density * 2 * math.pi * 0.05**2, "reynolds": density * 0.2 / viscosity}
    problem = load_text(
        "given: {fluid: water, temperature: 90 °C, diameter: 0.1 m, velocity: 2 m/s}",
        f"ask: [{', '.join(list(answers)[::order])}]",
    )
    first, second = marks(problem, answers)
    assert (first.mistakes[0], second.verdict) == ("wrong_temperature", "follow_through")


def test_a_slip_is_carried_into_the_regime_that_it_leads_to(load_text):
    """A bore left in millimetres makes a laminar flow turbulent, and the pipe smooth."""
    problem = load_text(
        "given: {diameter: 300 mm, velocity: 4 m/s, kinematic_viscosity: 2400 cSt, roughness: 0.26 mm}",
        "ask: [reynolds, friction_factor]",
    )
    first, second = marks(problem, {"reynolds": 5e5, "friction_factor": Colebrook(5e5, 0.26e-3 / 300)})
    assert ("length_unit_not_converted" in first.mistakes, second.verdict) == (True, "follow_through")


def test_a_roughness_follows_by_the_only_law_that_has_one(load_text):
    """The student's Reynolds number is laminar, but 64/Re can give no roughness."""
    problem = load_text(
        "given: {diameter: 0.2 m, velocity: 2 m/s, kinematic_viscosity: 1 cSt, friction_factor: 0.09}",
        "ask: [reynolds, roughness]",
    )
    roughness = 0.2 * 3.7 * (10 ** (-0.5 / 0.3) - 2.51 / (400 * 0.3))
    first, second = marks(problem, {"reynolds": 400, "roughness": f"{roughness:.4g} m"})
    assert (first.verdict, second.verdict) == ("incorrect", "follow_through")


def test_the_next_row_of_temperatures_is_one_slip_on_either_side(load_text):
    """Water's kinematic viscosity is 1.306 mm²/s at 10 °C, and 0.3255 mm²/s at 90 °C."""
    problem = load_text(
        "given: {fluid: water, diameter: 0.1 m, velocity: 2 m/s}",
        "cases: {cold: {temperature: 5 °C}, hot: {temperature: 95 °C}}",
        "ask: [cold.reynolds, hot.reynolds]",
    )
    cold, hot = marks(problem, {"cold.reynolds": 0.2 / 1.306e-6, "hot.reynolds": 0.2 / 0.3255e-6})
    assert (cold.mistakes[0], hot.verdict) == ("wrong_temperature", "follow_through")


@pytest.mark.parametrize(
    ("millimetres", "statement", "verdict"),
    [
        (0.045, "A steel pipe.", "correct"),
        (0.042, "A steel pipe.", "incorrect"),
        (0.045, "ε is {roughness}.", "incorrect"),
    ],
)
def test_another_books_roughness_is_right_unless_the_statement_prints_one(
    load_text, millimetres, statement, verdict
):
    problem = load_text(
        f"statement: '{statement}'", "given: {pipe: 2 in schedule 40 steel}", "ask: [relative_roughness]"
    )
    (part,) = marks(problem, {"relative_roughness": millimetres / 52.5})
    assert part.verdict == verdict


def test_an_absurd_value_from_a_miscopied_formula_is_charged_once(load_text):
    """v^2/2*g for the velocity head gives an f that is on no chart."""
    problem = load_text(
        "given: {diameter: 20 mm, length: 3 m}",
        "cases: {a: {velocity: 0.955 m/s, head_loss: 0.194 m}, b: {velocity: 2.12 m/s, head_loss: 0.826 m}}",
        "ask: [a.friction_factor, b.friction_factor]",
    )
    runs = {"a": (0.955, 0.194), "b": (2.12, 0.826)}
    answers = {
        f"{run}.friction_factor": loss / 150 / (speed**2 / 2 * 9.81) for run, (speed, loss) in runs.items()
    }
    assert [part.verdict for part in marks(problem, answers)] == ["incorrect", "follow_through"]


def test_an_answer_that_followed_is_not_taken_for_a_slip_of_the_pen(load_text):
    """Both losses are g times too large. The ratio is not theirs, but what the first gives with a right second."""
    problem = load_text(
        "given: {diameter: 0.1 m, length: 100 m, friction_factor: 0.02}",
        "cases: {a: {velocity: 1 m/s}, b: {velocity: 3 m/s}}",
        "define: {ratio: b.head_loss / a.head_loss}",
        "ask: [a.head_loss, b.head_loss, ratio]",
    )
    answers = {"a.head_loss": 10.0, "b.head_loss": 90.0, "ratio": 90 / 9.81 / 10}
    assert [part.verdict for part in marks(problem, answers)] == ["incorrect", "follow_through", "incorrect"]


def test_a_stock_size_is_not_also_put_down_to_a_mistake_that_comes_near_it():
    """The bore is 303 mm, and v²/g for the velocity head would make it 348 mm."""
    answers = {"friction_factor": "0.0171", "diameter": "350 mm"}
    _, bore = marks(grader.load_problem("gravity-main-size"), answers)
    assert bore.mistakes == ("stock_size_given",)
