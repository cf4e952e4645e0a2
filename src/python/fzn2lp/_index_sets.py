"""Adds the declared index sets to a type.

MiniZinc takes an array as data only with its declared index sets, and has no way to tell them. So
they are copied from the declaration, as its own reader of JSON does.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ._values import Type

_TOKEN = re.compile(r"""'[^']*'|"(?:\\.|[^"\\])*"|\w+|\+\+|\S""")
_OPEN_AXES = {"int", "_", "infinity"}


def _outside_brackets(text: str) -> Iterator[re.Match[str]]:
    """The tokens that no bracket encloses, which include the outermost brackets themselves."""
    depth = 0
    for token in _TOKEN.finditer(text):
        depth -= token[0] in (")", "]", "}")
        if depth == 0:
            yield token
        depth += token[0] in ("(", "[", "{")


def _split(text: str, separator: str) -> list[str]:
    cuts = [token.span() for token in _outside_brackets(text) if token[0] == separator]
    starts, ends = [0, *(cut[1] for cut in cuts)], [*(cut[0] for cut in cuts), len(text)]
    return [part for start, end in zip(starts, ends) if (part := text[start:end].strip())]


def _name(text: str) -> str:
    return text.strip().strip("'")


class IndexSets:
    """`texts` has the items that declare the model's names and type aliases, without comments."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self._texts = texts

    def typed(self, name: str, ty: Type) -> Type:
        """Each array in the result has `index_sets`, with `None` where the data decides."""
        declared = _split(self._texts.get(name, ""), ":")
        return self._add(ty, declared[0] if declared else "", set())

    def _resolved(self, text: str) -> str:
        """`text` without the words before a type, and with the definition in place of an alias."""
        text = re.sub(r"^(?:(?:var|par|opt)\b\s*)*", "", text)
        alias = self._texts.get(_name(text), "")
        return self._resolved(_split(alias, "=")[1]) if re.match(r"type\b", alias) else text

    def _fields(self, text: str) -> list[str]:
        parts = _split(self._resolved(text), "++")
        if len(parts) != 1:
            return [field for part in parts for field in self._fields(part)]
        return _split(parts[0].partition("(")[2][:-1], ",")

    def _add(self, ty: Type, text: str, local_names: set[str]) -> Type:
        if ty["kind"] == "array":
            return self._add_to_array(ty, self._resolved(text), set(local_names))
        if ty["kind"] == "record":
            named = (_split(field, ":") for field in self._fields(text))
            texts = {_name(parts[-1]): parts[0] for parts in named}
            fields = ty["fields"].items()
            added = {name: self._add(it, texts.get(name, ""), local_names) for name, it in fields}
            return {**ty, "fields": added}
        if ty["kind"] == "tuple":
            pairs = zip(ty["fields"], self._fields(text) or [""] * len(ty["fields"]))
            return {**ty, "fields": [self._add(it, part, local_names) for it, part in pairs]}
        return ty

    def _add_to_array(self, ty: Type, text: str, local_names: set[str]) -> Type:
        tokens = list(_outside_brackets(text))
        words = [token[0] for token in tokens]
        index_sets: list[str | None] = [None] * len(ty["axes"])
        if words[:4] == ["array", "[", "]", "of"]:
            for axis, written in enumerate(_split(text[tokens[1].end() : tokens[2].start()], ",")):
                # In `array[i in 1..n] of array[1..i] of int`, data cannot repeat the inner set.
                if bound := re.match(r"(\w+) in\b(.*)", written):
                    local_names.add(bound[1])
                    written = bound[2]
                is_dependent = not local_names.isdisjoint(_TOKEN.findall(written))
                is_open = not _OPEN_AXES.isdisjoint(_TOKEN.findall(self._resolved(written.strip())))
                index_sets[axis] = None if is_open or is_dependent else written
        element = text[tokens[words.index("of")].end() :].strip() if "of" in words else ""
        added = self._add(ty["element"], element, local_names)
        return {**ty, "index_sets": index_sets, "element": added}
