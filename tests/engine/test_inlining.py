"""Steps that have been inlined do just what they did one at a time."""

import random

import pytest

import grader
from grader.engine.inlining import inlined
from grader.engine.program import RUNS_BEFORE_INLINING, Program, run
from grader.solver.solution import solve
from grader.spec.shipped import shipped_files


@pytest.mark.parametrize("name", [file.stem for file in shipped_files()])
def test_the_values_and_the_failures_are_the_same(name):
    solution, generator = solve(grader.load_problem(name)), random.Random(1)
    trial, start = solution.model.trial, solution.start.values
    function = inlined(trial.operations)
    for factor in (1, 1.3, 0.01, 0, -1, 1e200):
        key = generator.choice(sorted(start))
        slowly = trial.guesses | start | {key: start[key] * factor}
        quickly = dict(slowly)
        assert function(quickly) == run(trial.operations, slowly)
        assert quickly == slowly


def test_the_code_holds_no_name_of_the_authors():
    solution = solve(grader.load_problem("rectangular-weir"))
    code = inlined(solution.model.trial.operations).__code__
    assert not any(isinstance(each, str) for each in code.co_consts)
    assert solution.values.keys().isdisjoint({*code.co_names, *code.co_varnames})


def test_a_program_goes_on_as_before_once_it_is_inlined():
    solution = solve(grader.load_problem("hdpe-flume"))
    program = Program(solution.model.trial.operations)
    first = program.run
    for _ in range(RUNS_BEFORE_INLINING + 2):
        values = dict(solution.start.values)
        assert program.run(values) and values == solution.values
    assert program.run != first
    with pytest.raises(KeyError):
        program.run({})
