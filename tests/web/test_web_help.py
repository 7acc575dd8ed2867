"""Steps, hints, tables and own problems, through Flask's test client."""

import html
import json
import re

import pytest

import grader
from grader.explain.hints import hints_for
from grader.explain.steps import in_steps
from grader.spec.shipped import shipped_files
from grader.web.app import create_app
from grader.web.catalogue import read_catalogue

FLUME = "/problems/hdpe-flume"
SHIPPED = [path.stem for path in shipped_files()]
EVERY_HINT = {"page:hints": "9999", "page:do": "restore"}


def words(markup):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


def hints(page):
    return words(re.search(r'<section class="hints".*?</section>', page.text, re.DOTALL)[0])


def verdicts(page):
    return {
        part: verdict for verdict, part in re.findall(r'class="part (\w*)" data-part="([^"]+)"', page.text)
    }


@pytest.mark.parametrize("name", SHIPPED)
def test_hints_hold_no_number_that_depends_on_the_givens(client, name):
    problem = grader.load_problem(name)
    stems = [f"/problems/{name}", *(f"/problems/{name}/practice/{n}" for n in (1, 2) if problem.vary)]
    shown = [hints(client.post(stem, data=EVERY_HINT)) for stem in stems]
    assert len(shown[0]) > 60 and "below." not in shown[0]
    numbers = [set(re.findall(r"\d+\.\d+", each)) for each in shown]
    assert all(each == numbers[0] for each in numbers)
    for part in grader.solve(problem).to_dict()["parts"]:
        assert not isinstance(part["value"], float) or f"{abs(part['value']):.4g}" not in numbers[0]


def test_hints_give_away_neither_a_direction_nor_a_formula_that_is_asked(client):
    assert not re.search(
        "from [ABCJ] to|negative", hints(client.post("/problems/three-reservoirs", data=EVERY_HINT))
    )
    assert "Hagen-Poiseuille Flow area" in hints(client.post("/problems/laminar-profile", data=EVERY_HINT))


def test_a_quantity_whose_name_starts_like_a_check_has_its_hint(tmp_path):
    path = tmp_path / "valve.yaml"
    path.write_text(
        "given: {diameter: 50 mm, flow_rate: 5 L/s}\n"
        "define: {check_valve_loss: 2 * velocity^2 / (2 * gravity)}\n"
        "ask: [check_valve_loss]\n"
    )
    assert hints_for(grader.solve(grader.load_problem(path)))[-1].title == "Check valve loss"


@pytest.mark.parametrize("name", SHIPPED)
def test_steps_change_no_score_whatever_is_typed_in_them(client, name):
    problem = grader.load_problem(name)
    steps = [part.id for part in (in_steps(problem) or problem).parts if part not in problem.parts]
    for example in problem.examples[:3]:
        sent = {"page:steps": "1", **dict.fromkeys(steps[:3], "0.5"), **example.answers}
        score = re.search(r'data-score="([^"]+)"', client.post(f"/problems/{name}", data=sent).text)[1]
        assert float(score) == grader.check(problem, example.answers).score


def test_the_steps_of_a_forward_problem_are_those_of_the_textbook(client):
    assert list(verdicts(client.post(FLUME, data={"page:do": "steps"}))) == [
        *("area", "velocity", "density", "dynamic_viscosity", "reynolds", "roughness", "relative_roughness"),
        *("friction_factor", "head_loss"),
    ]


def test_a_wrong_table_value_in_a_step_is_carried_on(client):
    # Re = 999.7 × 1.492 × 1.37 / 0.001002, with the viscosity at 20 °C in place of 10 °C.
    sent = {"page:steps": "1", "velocity": "1.492", "dynamic_viscosity": "1.002", "reynolds": "2.04e6"}
    marked = verdicts(client.post(FLUME, data=sent))
    assert (marked["dynamic_viscosity"], marked["reynolds"]) == ("incorrect", "follow_through")


@pytest.mark.parametrize(
    ("setting", "offered"),
    [("", {"steps", "next", "own"}), ("help: false", set()), ("help: {steps: no}", {"next", "own"})],
)
def test_an_assignment_can_turn_help_off(serve_assignment, setting, offered):
    client = serve_assignment(f"problems: [hdpe-flume]\n{setting}")
    forced = client.post(FLUME, data={"page:steps": "1", "page:hints": "9", "page:do": "next"}).text
    found = {
        "steps": "data-step" in forced,
        "next": "Continuity" in forced,
        "own": client.get("/own").status_code == 200,
    }
    assert {name for name, is_there in found.items() if is_there} == offered
    assert (
        set(re.findall(r'(?:"page:do" value="|href="/)(steps|next|own)"', client.get(FLUME).text)) == offered
    )


def test_the_preview_is_the_same_whether_an_answer_is_right_or_wrong(client):
    replies = {
        client.post(f"{FLUME}{variant}", data={"page:read": "velocity", "velocity": "1,492"}).text
        for variant in ("", "/practice/1", "/practice/2")
    }
    assert [json.loads(each)["words"] for each in replies] == ["Reads as 1492 m/s, but could mean 1.492 m/s"]


def test_the_page_has_the_rows_that_a_problem_looks_up(client):
    # Water at 10 °C by IAPWS, and the bore of 3-in Schedule 40 by ASME B36.10M.
    assert "10 999.7 1.306" in words(client.get(FLUME).text)
    assert "3-in Schedule 40 steel 3.5 3.068" in words(client.get("/problems/kerosene-transfer").text)
    assert "Tables for this problem" not in client.get("/problems/laminar-profile").text
    assert "globe valve 10 340" in words(client.get("/tables").text)


def test_an_own_problems_address_holds_it_and_its_text_stays_text(client):
    rows = [("given", "diameter"), ("value", "50 mm"), ("given", "length"), ("value", " "), ("find", "")]
    rows += [
        ("given", "fittings"),
        ("value", "<b>trap</b> (K = 2)"),
        ("given", "velocity"),
        ("value", "2 m/s"),
    ]
    moved = client.get("/own", query_string=[*rows, ("find", "minor_loss")])
    assert moved.status_code == 303 and moved.location.startswith("/own?diameter=50+mm&fittings=")
    page = client.post(moved.location, data={"minor_loss": "0.408"})  # 2 × 2² / 19.62
    assert verdicts(page) == {"minor_loss": "correct"} and "<b>" not in page.text
    assert "/solution" not in page.text


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("D=50&L=3+m", "Diameter is '50', with no unit"),
        ("D=50+mm&d=60+mm", "The inside diameter is there twice"),
        ("diamter=5+mm", "Did you mean 'diameter'?"),
        ("=5+mm", "has no name"),
        ("Q=5+L/s&pump_curve=45+m+-+flow_rate", "Give the pump curve as points"),
        ("D=" + "1" * 600, "over 500 characters"),
        ("D=5+mm&find=fluid", "not something to find"),
        ("fluid={length}&T=20+C&D=5+mm&v=1+m/s&find=Re", "'{length}' is not a known fluid"),
    ],
)
def test_a_fault_in_an_own_problem_is_explained_beside_the_form(client, query, message):
    page = client.get(f"/own?{query}")
    assert message in words(page.text) and 'class="own"' in page.text


def test_problem_files_and_folders_of_them_are_served(tmp_path):
    for name in ("first", "second"):
        (tmp_path / f"{name}.yaml").write_text("given: {Q: 10 L/s, D: 100 mm}\nask: [v]")
    (tmp_path / "week.yaml").write_text("problems: [first.yaml]")
    client = create_app(read_catalogue([str(tmp_path), "hdpe-flume"])).test_client()
    assert re.findall(r'data-problem="(.*?)"', client.get("/").text) == ["hdpe-flume", "first", "second"]
    assert verdicts(client.post("/problems/second", data={"velocity": "1.273"})) == {"velocity": "correct"}
    with pytest.raises(grader.GraderError, match="the id 'first' is also that of"):
        read_catalogue([str(tmp_path), str(tmp_path / "first.yaml")])


def test_a_right_answer_does_not_hide_the_hint_for_a_wrong_one_before_it(client):
    own = "/own?D=50+mm&L=30+m&f=0.02&Q=5+L/s&sg=1&from=tank&to=tank&dz=12+m&find=pump_head,power"
    page = client.post(
        own, data={**EVERY_HINT, "pump_head": "12", "pump_power": "783"}
    )  # 9810 × 0.005 × 15.97
    assert verdicts(page) == {"pump_head": "incorrect", "pump_power": "correct"}
    assert "Energy equation" in hints(page) and "Pump power" not in hints(page)


def test_the_chart_marks_a_reading_in_a_lone_pipe(client):
    own = "/own?D=50+mm&L=30+m&nu=1+cSt&e=0.1+mm&from=tank&to=tank&fall=12+m&find=Re,f"
    page = client.post(own, data={"reynolds": "2e5", "friction_factor": "0.024"})
    assert "Your reading: Re 200,000, f 0.024" in page.text


def test_changing_an_own_problem_keeps_what_its_symbols_meant(client):
    page = client.get("/own?from=tank&to=tank&H=10+m&K=3&D=50+mm&L=30+m&f=0.02&find=hL&edit=1")
    picked = re.findall(r'<option value="(\w+)"[^>]* selected', page.text)
    assert picked[2] == "level_difference" and picked[-1] == "total_head_loss"


def test_what_goes_with_the_regime_is_refused_where_no_bore_fits_the_givens(client):
    own = "/own?L=200+m&e=0.1+mm&nu=1+cSt&Q=20+L/s&from=tank&to=tank&dz=20+m&theta=15+deg&find=alpha"
    curve = "pump_curve=[0+L/s,45+m],[20+L/s,37+m],[40+L/s,10+m]"
    page = client.post(f"{own}&{curve}", data={"kinetic_energy_factor": "1.5"})
    assert page.status_code == 200 and "depends on the regime" in words(page.text)
