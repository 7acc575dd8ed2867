"""The engine works on relations that have nothing to do with pipes, and knows nothing of them."""

import ast
import math
import re
import subprocess
import sys
from pathlib import Path

import pytest

import grader.engine
from grader.engine.bands import Uncertain, spread
from grader.engine.derivation import Derivation
from grader.engine.equation import REPLACED, Equation, Subject
from grader.engine.plan import plan
from grader.engine.relation import Guard, Relation
from grader.physics.quantities import QUANTITIES

SOURCES = sorted(Path(grader.engine.__file__).parent.glob("*.py"))
CIRCUITS = Subject({}, {})


def relation(text, **more):
    return Relation(text, text, Equation(CIRCUITS, text), **more)


def derived(relations, given):
    links = [each.at("") for each in relations]
    return Derivation(plan(links, given, None, lambda before, loop: True), frozenset(given))


def test_it_imports_nothing_else_of_the_package():
    modules = ", ".join(f"grader.engine.{file.stem}" for file in SOURCES if file.stem != "__init__")
    code = f"import sys, {modules}; print(*(name for name in sys.modules if name.startswith('grader.')))"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert {name.split(".")[1] for name in loaded} == {
        "engine",
        "errors",
    }  # the package itself exports the errors


@pytest.mark.parametrize("file", SOURCES, ids=lambda file: file.name)
def test_its_code_names_no_quantity(file):
    nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
    words = {getattr(node, field, None) for node in nodes for field in ("id", "attr", "arg", "value")}
    assert not words & {*QUANTITIES, "laminar", "turbulent"}
    assert not re.search("(?i)reynolds|friction|pipe", file.read_text(encoding="utf-8"))


def test_few_modules_outside_physics_name_f_or_re():
    """The rest know them by their roles: what a law gives, what a guard classifies, or a list in `physics/`."""
    package = Path(grader.__file__).parent
    naming = {
        file.relative_to(package).as_posix()
        for file in package.rglob("*.py")
        if re.search(r"\b(friction_factor|reynolds)\b", file.read_text(encoding="utf-8"))
    }
    outside = sorted(name for name in naming if not name.startswith("physics/"))
    assert "physics/friction.py" in naming
    assert len(outside) <= 8, outside


def test_it_closes_a_loop_and_finds_bands():
    """12 V across 4 Ω and a lamp that drops 2 I² volts: 2 I² + 4 I = 12."""
    given = {"supply": 12.0, "ohms": 4.0}
    derivation = derived(
        map(relation, ["drop = amps * ohms", "lamp = 2 * amps^2", "supply = drop + lamp"]), given
    )
    values = derivation.rerun(given, ("amps",))
    assert values["amps"] == pytest.approx(math.sqrt(7) - 1)
    band = spread(derivation.rerun, values, [Uncertain(("ohms",), 0.5, 1.25)], ("amps",))["amps"]
    assert (band.low, band.high) == pytest.approx((1.5, 2))


def test_an_alternative_takes_over_where_its_guard_holds():
    off, on = (Guard(name, position, "volts", "low", "high") for name, position in (("off", 0), ("on", 2)))
    blocking = relation("amps = volts / 1000", guard=off, gives="amps")
    conducting = relation("amps = volts / 2", guard=on, gives="amps", alternatives=(blocking,))
    given = {"volts": 5.0, "low": 0.6, "high": 0.8}
    derivation = derived([conducting], given)
    found = [derivation.rerun(given | {"volts": volts}, ("amps",))["amps"] for volts in (5, 0.7, 0.5)]
    assert found == pytest.approx([2.5, 0.35, 0.0005])


@pytest.mark.parametrize("unknown", ["watts", "amps", "ohms", "count"])
def test_an_altered_relation_is_solved_for_any_variable(unknown):
    """watts = (amps / count)² × ohms × count, by two alterations, the second of which brings count in again."""
    altered = relation("watts = amps^2 * ohms").altered(
        "amps", Equation(CIRCUITS, f"{REPLACED} = amps / count")
    )
    altered = altered.altered("ohms", Equation(CIRCUITS, f"{REPLACED} = ohms * count"))
    values = {"watts": 60.0, "amps": 6.0, "ohms": 5.0, "count": 3.0}
    inputs, function = altered.solved_for(unknown)
    assert function(*(values[name] for name in inputs)) == pytest.approx(values[unknown])
