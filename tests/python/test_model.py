"""Data, solutions, errors and what a model leaves behind."""

import enum
import gc
import os
import signal
import subprocess
import tempfile
import threading
from pathlib import Path

import clingo
import clingo.ast
import pytest

import fzn2lp

VALUES = "{ value(X,Low..High) } = 1 :- bounds(X,Low,High). #show."
ENDLESS = "array[1..60] of var 1..2: x;"


def test_python_values_go_in_and_come_back(model_of):
    colour = enum.IntEnum("Colour", "Red Green")
    text = """enum Colour; enum Day; Colour: best; set of int: odd; set of int: run; string: note;
        array[1..2, 1..2] of int: grid; array[1..2, 1..2] of var 0..9: copy = grid;
        var Colour: other; var Day: day; var set of 0..9: both; var bool: flag;
        constraint other != best /\\ day = max(Day) /\\ both = odd intersect run /\\ flag;
        output [note];"""
    note = '"; constraint false; % \\(é'
    data = dict(Colour=colour, Day=["Sat", "Sun"], best=colour.Red, odd={1, 3, 5}, run=range(2, 6))
    [solution] = model_of(text, data=dict(data, grid=[[1, 2], [3, 4]], note=note)).solve()
    assert solution["other"] is colour.Green and solution["flag"] is True
    assert (solution["day"], solution["both"]) == ("Sun", {3, 5})
    assert (solution["copy"], solution.output) == ([[1, 2], [3, 4]], note + "\n")


def test_an_answer_is_checked_whatever_is_shown(model_of, ground, solutions):
    model = model_of('var 1..2: x; var 1..2: y;\nconstraint x != y; output ["is \\(x)"];')
    right = VALUES + ':- value("x",V), value("y",V).'
    found = solutions(model, ground(model, right))
    assert {(own["x"], own["y"], own.output) for own in found} == {
        (1, 2, "is 1\n"),
        (2, 1, "is 2\n"),
    }
    with pytest.raises(fzn2lp.WrongAnswer, match=r"(?s)model.mzn:2:.*x = (.), y = \1"):
        solutions(model, ground(model, VALUES))


def test_flatzinc_is_a_model_too(model_of, ground, solutions):
    model = model_of("var 1..2: x :: output_var; solve maximize x;", "model.fzn")
    found = solutions(model, ground(model, VALUES))
    assert {(own["x"], own.objective) for own in found} == {(1, 1), (2, 2)}
    assert list(model.solve())[-1].output == "x = 2;\n"


def test_a_theory_gives_the_values(model_of):
    import clingcon

    model = model_of("var 0..100000: x; var 0..100000: y; constraint x + y = 7 /\\ x - y = 3;")
    rules = subprocess.check_output(["fzn2lp", "--generate", "clingcon-rules"], text=True)
    control, theory, found = clingo.Control(), clingcon.ClingconTheory(), []
    theory.register(control)
    model.load(control)
    with clingo.ast.ProgramBuilder(control) as builder:
        own = rules[rules.index("% Solves a FlatZinc model with clingcon") :]
        clingo.ast.parse_string(own, lambda rule: theory.rewrite_ast(rule, builder.add))
    control.ground([("base", [])])
    theory.prepare(control)
    with control.solve(yield_=True, on_model=theory.on_model) as answers:
        for answer in answers:
            found.append(dict(model.solution(answer, theory)))
            with pytest.raises(fzn2lp.WrongAnswer):
                model.solution(answer, {"x": 4, "y": 3})
    assert found == [{"x": 5, "y": 2}]


def test_names_can_be_limited_and_a_wide_one_is_left_out(model_of, ground, solutions):
    model = model_of(
        "var 1..2: x; var 1..2: y; var 0..1000000: wide; constraint wide mod 999999 = x;"
    )
    with pytest.warns(fzn2lp.ModelWarning, match="`wide` is too wide"):
        found = solutions(model, ground(model, encoded=True))
    assert {own["wide"] for own in found} == {1, 2, 1000000}
    control = ground(model, encoded=True, names=["y"])
    atoms = control.symbolic_atoms.by_signature("mzn_value", 2)
    assert {atom.symbol.arguments[0].string for atom in atoms} == {"y"}
    with pytest.raises(fzn2lp.ModelError, match="no name `z`"):
        ground(model, encoded=True, names="z")


def test_errors_are_typed(model_of, monkeypatch):
    with pytest.raises(fzn2lp.ModelError, match="type error"):
        model_of('var 1..2: x; constraint x = "a";')
    with pytest.raises(fzn2lp.SolverError, match="float"):
        list(model_of("var 0.0..1.0: x;").solve())
    monkeypatch.setenv("FZN2LP_MINIZINC", "no-such-minizinc")
    with pytest.raises(fzn2lp.MiniZincNotFound, match="apt install minizinc"):
        model_of("var 1..2: x;")


def running_with(marker):
    def has_marker(process):
        try:
            return marker.encode() in (process / "environ").read_bytes()
        except OSError:
            return False

    return sum(map(has_marker, Path("/proc").glob("[0-9]*")))


@pytest.mark.parametrize("ending", ["break", "interrupt"])
def test_nothing_outlives_a_loop_or_a_model(model_of, monkeypatch, tmp_path, ending):
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    model = model_of(ENDLESS + "int: n;", data={"n": 1})
    # Only the solver's processes inherit this.
    monkeypatch.setenv("MARKER", solver := f"solver in {tmp_path}")
    # A parent may have told this process to ignore the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    search = model.solve(all_solutions=True)
    with pytest.raises(KeyboardInterrupt):
        for _ in search:
            assert running_with(solver) > 0
            if ending == "break":
                break
            os.kill(os.getpid(), signal.SIGINT)
        raise KeyboardInterrupt
    assert search.status == fzn2lp.Status.SATISFIED
    wait_until(lambda: running_with(solver) == 0)
    del model, search
    gc.collect()
    wait_until(lambda: running_with(str(folder)) == 0 and not list(folder.iterdir()))


def wait_until(condition):
    for _ in range(12000):
        if condition():
            return
        threading.Event().wait(0.01)
    pytest.fail("it never happens")
