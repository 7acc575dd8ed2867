"""How marking treats simulated students: honest ones, ones who slip, and ones who should get no marks."""

import argparse
import json
import math
import random
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import simulated_scripts as scripts
from familiar_problems import FAMILIAR
from held_out_problems import HELD_OUT
from simulated_problems import Setting, random_settings, shipped_settings
from simulated_scripts import Paper, Script, Values, numbers, quantity
from simulated_students import ATMOSPHERE
from timing import report

import grader

PROBLEMS = {
    "shipped": lambda seed: shipped_settings(),
    "familiar": partial(random_settings, FAMILIAR, 50),
    "held-out": partial(random_settings, HELD_OUT, 44),
}


class Marked(NamedTuple):
    script: Script
    parts: Any
    shows_at: list[str | None]
    """For each slip alone, the first part that leaves its band."""

    @property
    def lost(self) -> list[Any]:
        return [part for part in self.parts if part.score < part.max_score]

    @property
    def names(self) -> set[str]:
        return {name for part in self.parts for name in part.mistakes}


# A judge gives what a script adds to its population's counts. A true `miss` has --misses print it.
Counts = dict[str, float]


def judge_honest(marked: Marked) -> Counts:
    right = all(part.verdict == "correct" for part in marked.parts)
    return {"all": 1, "right": right, "named": bool(marked.names), "miss": not right}


def judge_three_figures(marked: Marked) -> Counts:
    return {"all": 1, "miss": bool(marked.lost)}


def judge_two_figures(marked: Marked) -> Counts:
    harsh = len(marked.lost) > 1 or any(part.verdict == "incorrect" for part in marked.parts)
    accused = bool(marked.names - {"rounded_too_early"})
    return {"all": 1, "harsh": harsh, "accused": accused, "miss": harsh or accused}


def judge_marks(marked: Marked) -> Counts:
    answered = [part for part in marked.parts if part.id in marked.script.answers]
    return {
        "all": 1,
        "earned": sum(part.score for part in answered),
        "available": sum(part.max_score for part in answered),
        "miss": any(part.score and part.verdict != "correct" for part in answered),
    }


def judge_wrong_f(marked: Marked) -> Counts:
    (part,) = (part for part in marked.parts if part.id == marked.script.kind)
    return {"all": 1, "miss": bool(part.mistakes)} if part.verdict == "incorrect" else {}


def judge_catalogue(marked: Marked) -> Counts:
    name, lost = marked.script.kind, marked.lost
    listed = any(name in part.mistakes for part in lost)
    first = any(part.mistakes[:1] == (name,) for part in lost)
    counts = {"all": 1, "once": len(lost) == 1, "twice": len(lost) > 1, "listed": listed, "first": first}
    return counts | {"miss": len(lost) != 1 or not listed}


def judge_outside(marked: Marked) -> Counts:
    (values,), unslipped = marked.script.alone, marked.script.unslipped
    powers = [
        math.log10(abs(slipped / right))
        for part in values
        for slipped, right in zip(numbers(values[part]), numbers(unslipped[part]), strict=True)
        if slipped
    ]
    true_names = set()
    if any(round(power) and abs(power - round(power)) < 0.005 for power in powers):
        true_names.add("power_of_ten")
    if marked.script.slips[0].way == "A = πD²/2":  # halving D after squaring it, to get r²
        true_names.add("radius_for_diameter")
    misnamed, twice = bool(marked.names - true_names), len(marked.lost) > 1
    asked = "steps" if len(marked.parts) > 1 else "final"
    counts = {"all": 1, "twice": twice, "misnamed": misnamed, asked: 1, f"misnamed {asked}": misnamed}
    return counts | {"miss": twice or misnamed}


def judge_two_slips(marked: Marked) -> Counts:
    named, thrice = {slip.name for slip in marked.script.slips} <= marked.names, len(marked.lost) > 2
    where = "same" if marked.shows_at[0] == marked.shows_at[1] else "apart"
    counts = {"all": 1, "thrice": thrice, "named": named, where: 1, f"named {where}": named}
    return counts | {"miss": thrice or not named}


class Population(NamedTuple):
    scripts: Callable[[Paper, random.Random, int], Iterator[Script]]
    count: int
    """For each problem; for single slips, for each slip too."""
    judge: Callable[[Marked], Counts]


POPULATIONS = {
    "honest": Population(scripts.honest, 12, judge_honest),
    "three-figures": Population(partial(scripts.honest, carried=3), 8, judge_three_figures),
    "two-figures": Population(partial(scripts.honest, carried=2), 8, judge_two_figures),
    "ones": Population(scripts.ones, 1, judge_marks),
    "impossible": Population(scripts.impossible, 1, judge_marks),
    "guessers": Population(scripts.guessers, 5, judge_marks),
    "wrong-f": Population(scripts.wrong_f, 10, judge_wrong_f),
    "catalogue": Population(scripts.one_slip, 1, judge_catalogue),
    "outside": Population(partial(scripts.one_slip, outside=True), 2, judge_outside),
    "two-slips": Population(scripts.two_slips, 8, judge_two_slips),
}
# Population, what is measured, the count and what it is a share of, and the target if there is one.
FIGURES = (
    ("honest", "honest students fully correct", "right", "all", {"at_least": 100}),
    ("honest", "honest students cautioned", "named", "all", None),
    ("three-figures", "three figures carried: loses anything", "miss", "all", {"at_most": 0}),
    ("two-figures", "two figures carried: incorrect, or loses two parts", "harsh", "all", {"at_most": 10}),
    ("two-figures", "two figures carried: given another mistake's name", "accused", "all", None),
    ("ones", "marks for 1 in every box", "earned", "available", {"at_most": 4}),
    ("impossible", "marks for negative or zero answers", "earned", "available", {"at_most": 0}),
    ("wrong-f", "a random wrong f is given a named mistake", "miss", "all", {"at_most": 20}),
    ("catalogue", "a catalogue slip costs exactly one part", "once", "all", {"at_least": 99}),
    ("catalogue", "a catalogue slip costs two parts or more", "twice", "all", {"at_most": 2}),
    ("catalogue", "a catalogue slip is listed", "listed", "all", {"at_least": 97}),
    ("catalogue", "a catalogue slip is listed first", "first", "all", {"at_least": 80}),
    ("outside", "another slip costs two parts or more", "twice", "all", {"at_most": 2}),
    ("outside", "another slip is given a wrong name", "misnamed", "all", {"at_most": 5}),
    ("outside", "  where several parts are asked", "misnamed steps", "steps", None),
    ("outside", "  where only the final answer is asked", "misnamed final", "final", None),
    ("two-slips", "two slips cost three parts or more", "thrice", "all", {"at_most": 3}),
    ("two-slips", "two slips are both named", "named", "all", {"at_least": 75}),
    ("two-slips", "  where they first show in the same part", "named same", "same", None),
    ("two-slips", "  where they first show in different parts", "named apart", "apart", None),
)


def load(setting: Setting, folder: Path) -> Any:
    if setting.file is None:
        return grader.load_problem(setting.name)
    path = folder / f"{setting.name}.yaml"
    path.write_text(json.dumps(setting.file), encoding="utf-8")
    return grader.load_problem(path)


def first_outside_band(values: Values, paper: Paper, solution: dict[str, Any]) -> str | None:
    for band in solution["parts"]:
        part, truth = band["id"], paper.truth[band["id"]]
        if isinstance(truth, str):
            if values[part] != truth:
                return part
            continue
        offset = 0  # Students hold an absolute pressure as such, and the solution may hold it as gauge.
        if paper.setting.units.get(quantity(part)) == "psia" and truth - band["value"] > ATMOSPHERE / 2:
            offset = ATMOSPHERE
        ends = zip(numbers(values[part]), numbers(band["low"]), numbers(band["high"]), strict=True)
        if not all(low <= value - offset <= high for value, low, high in ends):
            return part
    return None


def examine(setting: Setting, problem: Any, options: argparse.Namespace, counts: dict) -> Iterator[dict]:
    """Mark every population's scripts for one problem, add to `counts`, and yield the lines to record."""
    paper, solution = Paper(setting, [part.id for part in problem.parts]), grader.solve(problem).to_dict()
    yield {"problem": setting.name, "file": setting.file, "solution": solution}
    for name in options.only:
        population, generator = POPULATIONS[name], random.Random(f"{options.seed} {name} {setting.name}")
        for script in population.scripts(paper, generator, math.ceil(population.count * options.scale)):
            parts = grader.check(problem, script.answers).parts
            shows_at = [first_outside_band(values, paper, solution) for values in script.alone]
            # A slip that stays inside every band is not counted: it can cost nothing and needs no name.
            counted = population.judge(Marked(script, parts, shows_at)) if all(shows_at) else {}
            counts[name][script.kind].update(counted)
            slips = [slip[:3] for slip in script.slips]
            if options.misses and counted.get("miss"):
                marks = (
                    " ".join([f"{p.id}={p.answer!r}", p.verdict, *p.mistakes]) for p in parts if p.answer
                )
                print(name, setting.name, slips, " | ".join(marks))
            yield {
                "problem": setting.name,
                "population": name,
                "slips": slips,
                "answers": script.answers,
                "verdicts": {part.id: part.verdict for part in parts},
                "scores": {part.id: part.score for part in parts},
                "mistakes": {part.id: part.mistakes for part in parts},
                "feedback": {part.id: part.feedback for part in parts},
            }


def share(count: Counter, part: str, whole: str) -> float:
    return 100 * count[part] / count[whole] if count[whole] else math.nan


def print_slips(by_slip: dict[str, Counter], columns: tuple[str, ...]) -> None:
    print(f"\n{'slip':<36}{'scripts':>8}" + "".join(f"{column + ' %':>12}" for column in columns))
    for name, count in sorted(by_slip.items()):
        if count["all"]:
            shares = "".join(f"{share(count, column, 'all'):>12.1f}" for column in columns)
            print(f"{name:<36}{count['all']:>8}{shares}")


def report_figures(counts: dict[str, dict[str, Counter]]) -> bool:
    for name, columns in (("catalogue", ("once", "listed", "first")), ("outside", ("twice", "misnamed"))):
        if name in counts:
            print_slips(counts[name], columns)
    totals = {name: sum(by_kind.values(), Counter()) for name, by_kind in counts.items()}
    print("\nScripts counted:", ", ".join(f"{name} {total['all']}" for name, total in totals.items()))
    met = []
    for name, what, part, whole, target in FIGURES:
        if name in totals and target:
            met.append(report(f"{what}, %", share(totals[name], part, whole), **target))
        elif name in totals:
            print(f"{what + ', %':<66} {share(totals[name], part, whole):8.2f}   of {totals[name][whole]}")
    if "guessers" in counts:
        one, two = (share(counts["guessers"][kind], "earned", "available") for kind in counts["guessers"])
        print(f"{'marks for two-figure guesses, %':<66} {two:8.2f}")
        met.append(
            report("marks for the same guesses to one figure, %", round(one, 2), at_most=round(two, 2))
        )
    return all(met)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=1944, help="changes the students and the random problems")
    add("--problems", choices=list(PROBLEMS), default="shipped", help="held-out is kept apart from tuning")
    add("--only", type=lambda text: text.split(","), default=list(POPULATIONS), help=",".join(POPULATIONS))
    add("--misses", action="store_true", help="print each script that counts against a target")
    add("--scale", type=float, default=1.0, help="multiplies the number of students")
    add("--record", type=Path, help="write every solution and marked script here, as JSON lines")
    options = parser.parse_args()
    if unknown := [name for name in options.only if name not in POPULATIONS]:
        parser.error(f"there is no population {unknown[0]!r}; choose from {', '.join(POPULATIONS)}")
    return options


def main() -> int:
    options = read_options()
    settings = list(PROBLEMS[options.problems](options.seed))
    counts: dict[str, dict[str, Counter]] = defaultdict(lambda: defaultdict(Counter))
    lines, refused = [], 0
    with tempfile.TemporaryDirectory() as folder:
        for setting in settings:
            try:
                problem = load(setting, Path(folder))
            except grader.GraderError as error:
                refused += 1
                print(f"{setting.name} was refused: {error}")
                continue
            lines += examine(setting, problem, options, counts)
    if options.record:
        options.record.write_text("".join(json.dumps(line) + "\n" for line in lines), encoding="utf-8")
    met = report_figures(counts)
    return 0 if report(f"problems refused, of {len(settings)}", refused, at_most=0) and met else 1


if __name__ == "__main__":
    sys.exit(main())
