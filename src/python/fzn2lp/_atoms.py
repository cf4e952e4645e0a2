"""Finds the atoms of an answer that give values, whether or not they are shown."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import clingo

_SIGNATURES = [
    *((name, arity) for name in ("value", "member") for arity in (2, 3)),
    ("addend", 3),
    ("addend", 4),
    ("fzn2lp_refused", 1),
]
_NAMES = {name for name, _ in _SIGNATURES}
_IN_GROUND_PROGRAM = clingo.Function("fzn2lp_cut_off")


class AtomFinder:
    """Going through all atoms of each answer would take longer than checking it."""

    def __init__(self) -> None:
        self._candidates: list[tuple[clingo.Symbol, str]] = []
        # The number of the answer that would continue the same search, and how many atoms it has.
        self._expected = (0, 0)
        #: Whether the latest answer is one of our ground program.
        self.is_encoded = False

    def atoms(self, answer: clingo.Model) -> list[str]:
        known = answer.context.symbolic_atoms
        number, count = answer.number, len(known)
        if (number, count) != self._expected:
            found = (atom.symbol for own in _SIGNATURES for atom in known.by_signature(*own))
            self._candidates = [(symbol, str(symbol)) for symbol in found]
            self.is_encoded = _IN_GROUND_PROGRAM in known
        self._expected = (number + 1, count)
        atoms = [text for symbol, text in self._candidates if answer.contains(symbol)]
        # An encoding may have its values only as `#show value(X,V) : …`.
        terms = [] if self.is_encoded else answer.symbols(terms=True)
        functions = (own for own in terms if own.type == clingo.SymbolType.Function)
        return atoms + [str(own) for own in functions if own.name in _NAMES]


def theory_atoms(answer: clingo.Model, theory: Any) -> Iterator[str]:
    """`theory` is clingcon's or clingo-dl's, or else its assignment."""
    if hasattr(theory, "assignment"):
        theory = theory.assignment(answer.thread_id)
    for variable, value in theory.items() if isinstance(theory, Mapping) else theory:
        name = clingo.String(variable) if isinstance(variable, str) else variable
        yield f"{name}={value}"
