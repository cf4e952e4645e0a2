import clingo
import pytest

import fzn2lp


@pytest.fixture
def model_of(tmp_path):
    """Makes a `Model` of a text."""

    def make(text, name="model.mzn", **options):
        (tmp_path / name).write_text(text)
        return fzn2lp.Model(tmp_path / name, **options)

    return make


@pytest.fixture
def ground():
    def ground(model, rules="", **options):
        control = clingo.Control(["0"])
        model.load(control, **options)
        control.add(rules)
        control.ground([("base", [])])
        return control

    return ground


@pytest.fixture
def solutions():
    def solutions(model, control, **options):
        with control.solve(yield_=True, **options) as answers:
            return [model.solution(answer) for answer in answers]

    return solutions
