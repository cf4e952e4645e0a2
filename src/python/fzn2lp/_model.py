"""A compiled model."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
import threading
import warnings
import weakref
from collections.abc import Callable, Iterable, Mapping
from datetime import timedelta
from pathlib import Path
from typing import Any, Union

import clingo

from ._atoms import AtomFinder, theory_atoms
from ._command import Command
from ._errors import Error, ModelError, ModelWarning, WrongAnswer
from ._results import Explanation, Solution
from ._search import Search
from ._values import Decoder, encode

StrPath = Union[str, "os.PathLike[str]"]


def _several(values: StrPath | Iterable[StrPath]) -> list[str]:
    alone = isinstance(values, (str, os.PathLike))
    return [os.fspath(own) for own in ([values] if alone else values)]  # type: ignore[arg-type, union-attr]


class Model:
    """A MiniZinc model with its data, or a FlatZinc file. It is compiled here, once.

    `files` are `.mzn`, `.dzn` and `.json` files. `data` has more data as Python values, `keep` the
    global constraints that are not decomposed, and `include` the folders of included files.
    """

    def __init__(
        self,
        *files: StrPath,
        data: Mapping[str, object] | None = None,
        keep: str | Iterable[str] = (),
        include: StrPath | Iterable[StrPath] = (),
    ) -> None:
        self._files = [os.path.abspath(file) for file in files]
        self._flags = [f"--search-dir={os.path.abspath(own)}" for own in _several(include)]
        self._decoder, self._finder = Decoder(data or {}), AtomFinder()
        self._lock, self._searches = threading.RLock(), weakref.WeakSet[Search]()
        self._remove_data: Callable[[], object] = lambda: None
        if data:
            text, folder = json.dumps(encode(data), ensure_ascii=False), tempfile.mkdtemp("fzn2lp")
            self._remove_data = weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            self._files.append(os.path.join(folder, "data.json"))
            Path(self._files[-1]).write_text(text, encoding="utf-8")
        kept = [f"--keep={name}" for name in _several(keep)]
        try:
            arguments = ["--serve", *self._flags, *kept, *self._files]
            self._server = Command("fzn2lp", arguments, failure=ModelError, is_server=True)
            self._server.read()
        except BaseException:
            self._remove_data()
            raise
        if messages := self._server.messages():
            warnings.warn(messages, ModelWarning, stacklevel=2)

    def close(self) -> None:
        """Ends its processes and removes its files. Collecting it does the same."""
        for search in self._searches:
            search.close()
        self._server.close()
        self._remove_data()

    def __enter__(self) -> Model:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _ask(self, *words: str) -> Any:
        with self._lock:
            if not self._server.close.alive:
                raise Error("the model has been closed or interrupted")
            # A tab or a line feed within a word could only be part of a name that the model lacks.
            self._server.send("\t".join(own.replace("\t", " ") for own in words).replace("\n", " "))
            reply = self._server.read()
        if "wrong" in reply:
            raise WrongAnswer(reply["wrong"])
        if "refused" in reply:
            raise ModelError(reply["refused"])
        return reply

    def load(
        self,
        control: clingo.Control,
        *,
        encoded: bool = False,
        names: str | Iterable[str] | None = None,
    ) -> None:
        """Adds the atoms of `--format resolved` to `control`, for your encoding.

        With `encoded`, it adds our ground program instead, and `control` must still be empty.
        `names` then limits the names that get `mzn_value` and `mzn_member` atoms.
        """
        if names is not None and not encoded:
            raise ValueError("`names` needs `encoded=True`")
        if encoded and len(control.symbolic_atoms) > 0:
            raise ValueError("load the ground program before anything is ground")
        chosen = ["all"] if names is None else ["only", *_several(names)]
        with self._lock:
            reply = self._ask("ground", *chosen) if encoded else self._ask("facts")
            control.load(reply["file"])
        if encoded:
            # Without these, the grounder would take the atoms for facts in whatever it grounds first.
            control.add("fzn2lp_declarations", [], self._ask("declarations")["text"])
            control.ground([("fzn2lp_declarations", [])])
        for warning in reply["warnings"]:
            warnings.warn(warning, ModelWarning, stacklevel=2)

    def solution(self, answer: clingo.Model, theory: Any = None) -> Solution:
        """Checks `answer` against the model, and gives its values. It raises `WrongAnswer`.

        `theory` is the theory object of clingcon or clingo-dl, or the pairs of its assignment.
        """
        with self._lock:
            atoms = self._finder.atoms(answer)
            atoms.extend(theory_atoms(answer, theory) if theory is not None else [])
            reply = self._ask("check", *atoms)
            is_vouched_for = reply["is_certain"] or self._finder.is_encoded
        if not is_vouched_for:
            message = "some constraints could not be checked: give each variable its `value` atom"
            warnings.warn(message, ModelWarning, stacklevel=2)
        found = reply["solution"]

        def render() -> str:
            return str(self._ask("render", *found["output"].split("\n"))["output"])

        return Solution(self._decoder.values(found), found["objective"], render)

    def solve(
        self,
        *,
        rules: StrPath | Iterable[StrPath] = (),
        time_limit: float | timedelta | None = None,
        threads: int = 1,
        all_solutions: bool = False,
        seed: int | None = None,
    ) -> Search:
        """Iterate over the result to run `fzn-clingo`. With an objective, each solution is better.

        `rules` are files of own rules, and `time_limit` is in seconds.
        """
        flags = [f"--parallel={threads}", "-a" if all_solutions else "-i"]
        flags.extend([] if seed is None else [f"--random-seed={seed}"])
        return self._search(flags, rules, time_limit)

    def explain(
        self,
        *,
        rules: StrPath | Iterable[StrPath] = (),
        time_limit: float | timedelta | None = None,
    ) -> Explanation | None:
        """Why the model has no solution, or `None` if it has one."""
        search = self._search(["--explain", "-n1"], rules, time_limit)
        if not list(search) and search.explanation is None:
            raise Error("the solver has found neither a solution nor a proof that there is none")
        return search.explanation

    def _search(
        self, flags: list[str], rules: StrPath | Iterable[StrPath], limit: float | timedelta | None
    ) -> Search:
        if not self._server.close.alive:
            raise Error("the model has been closed or interrupted")
        flags.extend(f"--rules={os.path.abspath(file)}" for file in _several(rules))
        if limit is not None:
            seconds = limit.total_seconds() if isinstance(limit, timedelta) else limit
            flags.append(f"--time-limit={max(1, round(1000 * seconds))}")
        search = Search(["--json", *flags, *self._flags, *self._files], self._decoder, self)
        self._searches.add(search)
        return search
