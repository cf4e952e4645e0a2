"""What can go wrong. Each error has the message of MiniZinc or of the command."""

from __future__ import annotations

import difflib
from collections.abc import Iterable


class Error(Exception):
    """The base of this package's errors."""

    #: The kind of its cause. It does not depend on the message's wording.
    code = "system"


class MiniZincNotFound(Error):
    """A `.mzn` model needs MiniZinc. The message says how to get it."""

    code = "no_minizinc"


class ModelError(Error):
    """The model does not compile, or it or its data is refused."""

    code = "model"


class WrongAnswer(Error):
    """An answer set is no solution of the model."""

    code = "wrong_answer"


class SolverError(Error):
    """`fzn-clingo` has failed, or has refused the model or the rules."""

    code = "solver"


class ModelWarning(UserWarning):
    """Something has been assumed, left out or not checked."""


def coded(usual: type[Error], code: str, message: str) -> Error:
    """The error for a code. `usual` is the class for the codes that have none of their own."""
    error = {kind.code: kind for kind in (MiniZincNotFound, WrongAnswer)}.get(code, usual)(message)
    error.code = code
    return error


def data_error(place: str, cause: str) -> Error:
    return coded(ModelError, "data", f"data `{place}`: {cause}")


def nearest(wrong: object, known: Iterable[str]) -> str:
    """A line of help that names the most similar of `known`."""

    def similarity(name: str) -> tuple[float, float]:
        matcher, text = difflib.SequenceMatcher, str(wrong)
        return matcher(None, text.lower(), name.lower()).ratio(), matcher(None, text, name).ratio()

    best = max(known, key=similarity, default=None)
    return "" if best is None else f"\nhelp: the nearest is `{best}`"
