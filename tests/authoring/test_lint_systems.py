"""Lint on nodes, pipes, fittings and curves."""

import pytest

from grader.authoring import remedies, variants

TANKS = """
    given: {friction_factor: 0.02, diameter: 0.1 m}
    nodes:
      upper: {kind: tank, elevation: 10 m}
      bend: {elevation: 4 m}
      lower: {kind: tank, elevation: 0 m}
    pipes:
      first: {from: upper, to: bend, length: 10 m, fittings: {sharp entrance: 1}}
      second: {from: bend, to: lower, length: 15 m, fittings: {elbow: 3, exit: 1}}
    ask: [first.flow_rate]
"""


def messages(findings, code, *pieces):
    return [each["message"] for each in findings(*pieces) if each["code"] == code]


def test_a_sound_system_has_no_finding(codes):
    assert codes(TANKS) == []


def test_a_missing_exit_is_reported_with_its_share(findings):
    # Without it the pipe has fL/D + ΣK = 3 + 2.7, and 1 / 5.7 is 18%.
    (message,) = messages(findings, "missing-fitting", TANKS.replace(", exit: 1", ""))
    assert "'second' has no exit at the tank 'lower'" in message
    assert "18%" in message


def test_the_ends_of_a_pipe_go_by_its_flow_and_not_by_how_it_is_written(codes):
    assert codes(TANKS.replace("from: bend, to: lower", "from: lower, to: bend")) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("length: 15 m", "length: 150 m"),
        ("fittings: {elbow: 3}", "loss_coefficient: 3.7"),
        ("ask:", "statement: Neglect minor losses other than those listed. Take f = 0.02.\n    ask:"),
    ],
)
def test_an_exit_need_not_be_listed(codes, old, new):
    assert "missing-fitting" not in codes(TANKS.replace(", exit: 1", "").replace(old, new))


def test_a_valve_at_the_outlet_is_no_second_exit(codes):
    spout = TANKS.replace("lower: {kind: tank", "lower: {kind: jet")
    assert "double-exit" in codes(spout)
    assert "double-exit" not in codes(spout.replace("exit: 1", "outlet valve: {loss_coefficient: 2}"))


def test_a_hidden_mistake_names_a_part_of_a_pipe_that_would_show_it(findings):
    rough = TANKS.replace("friction_factor: 0.02", "roughness: 0.25 mm, kinematic_viscosity: 1e-6 m2/s")
    found = messages(findings, "hidden-mistake", rough.replace("length: 15 m", "length: 40 m"))
    assert any("entrance_loss_omitted" in each and "ask for first.minor_loss too" in each for each in found)


def test_an_entrance_that_is_lost_in_the_rounding_is_no_hidden_mistake(findings):
    found = messages(findings, "hidden-mistake", TANKS.replace("length: 15 m", "length: 1500 m"))
    assert not any("entrance_loss_omitted" in each for each in found)


def test_the_datum_changes_no_finding(findings):
    rough = TANKS.replace("friction_factor: 0.02", "roughness: 0.25 mm, kinematic_viscosity: 1e-6 m2/s")
    low = rough.replace("first.flow_rate", "bend.head")
    high = low
    for level in (10, 4, 0):
        high = high.replace(f"elevation: {level} m", f"elevation: {level + 1000} m")
    found = [[each["message"].partition("would earn")[0] for each in findings(text)] for text in (low, high)]
    assert found[0] == found[1] != []


def test_a_given_that_every_pipe_overrides_is_unused(findings):
    (message,) = messages(findings, "unused-given", TANKS.replace("0.1 m}", "0.1 m, length: 5 m}"))
    assert "every pipe overrides it" in message


def test_a_statement_may_leave_to_the_sketch_only_what_the_sketch_shows(findings):
    statement = "statement: Find the flow between the tanks."
    (message,) = messages(findings, "unshown-given", TANKS, statement)
    assert "friction_factor" in message
    assert any(
        "first.length" in each
        for each in messages(findings, "unshown-given", TANKS, statement, "sketch: none")
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("elbow: 3", "elbow: {loss_coefficient: 90}", "usual for '90 elbow'"),
        ("exit: 1", "exit: 2", "count in 'second.exit' is 2"),
        ("lower: {kind: tank", "lower: {kind: jet, diameter: 5 cm, loss_coefficient: 0.97", "a nozzle"),
        ("lower: {kind: tank, elevation: 0", "lower: {kind: jet, elevation: -40", "ends differ by 44 m"),
    ],
)
def test_implausible_values(findings, old, new, words):
    assert any(words in each for each in messages(findings, "implausible-value", TANKS.replace(old, new)))


def test_a_pipe_of_no_length_is_neither_implausible_nor_unused(codes):
    assert codes(TANKS.replace("length: 10 m", "length: 0 m")) == []


def test_a_tables_file_of_fittings_is_found_and_checked(write, lint):
    write("course.yaml", "fittings:\n  gate valve: 0.2\n  elbow: 30\n  strainer: 2")
    assert lint(".") == [("course.yaml", 3, "implausible-value")]


def chain(pipes):
    nodes = "".join(f"  n{each}:\n" for each in range(1, pipes))
    lines = "".join(f"  p{each}: {{from: n{each}, to: n{each + 1}}}\n" for each in range(pipes))
    return (
        "given: {friction_factor: 0.02, diameter: 0.1 m, length: 500 m}\n"
        f"nodes:\n  n0: {{kind: tank, elevation: 90 m}}\n{nodes}  n{pipes}: tank\npipes:\n{lines}"
        "ask: [flow_rate]\nvary: {n0.elevation: {from: 0 m, to: 150 m, step: 1 m}}"
    )


def test_a_large_system_has_few_variants_solved_but_its_extremes_among_them(findings, monkeypatch):
    solved, solve_variant = [], variants.solve_variant
    monkeypatch.setattr(variants, "solve_variant", lambda *given: solved.append(1) or solve_variant(*given))
    source = chain(remedies.MOST_PIPES_TRIED + 1).replace("n31: tank", "n31: jet")
    (message,) = messages(findings, "bad-variant", source)
    assert "n0.elevation = 0 m" in message
    assert len(solved) <= variants.SAMPLE_OF_LARGE + 3


@pytest.mark.parametrize(
    ("material", "shown", "count"),
    [("riveted steel", "", 1), ("riveted steel", "{roughness}", 0), ("cast iron", "", 0)],
)
def test_a_roughness_on_which_books_differ_must_be_shown(findings, material, shown, count):
    found = messages(
        findings,
        "unshown-given",
        f"given: {{material: {material}, diameter: 0.6 m, reynolds: 1e6}}",
        f"statement: A {{material}} pipe of {{diameter}} at Re = {{reynolds}}. {shown}",
        "ask: [friction_factor]",
    )
    assert len(found) == count
    assert all("Add {roughness}" in each for each in found)
