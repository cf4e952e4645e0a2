"""The enums that the data defines.

They go to MiniZinc as JSON, which can spell more names than a model can, such as `O'Brien`.
"""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from typing import Any

from ._errors import data_error
from ._literals import mismatch, plain, utf8
from ._values import is_enum_class

# MiniZinc knows no other escapes, and takes any other character as it is.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"})


def _listed(value: Any) -> list[str | Enum] | None:
    value = plain(value)
    is_list = is_enum_class(value) or isinstance(value, (list, tuple))
    return list(value) if is_list and all(isinstance(it, (str, Enum)) for it in value) else None


def _quoted(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


def _json(lists: Mapping[str, list[Any]]) -> bytes:
    def item(it: str | Enum) -> str:
        return f'{{"e":{_quoted(it.name)}}}' if isinstance(it, Enum) else _quoted(it)

    def entry(name: str) -> bytes:
        return utf8(f"{_quoted(name)}:[{','.join(map(item, lists[name]))}]", name)

    # MiniZinc refuses an empty object, and passes over a key that starts with an underscore.
    return b"{" + b",".join([b'"_":0', *map(entry, lists)]) + b"}"


def possible_enums(data: Mapping[str, object]) -> bytes:
    """JSON with all that may be an enum. MiniZinc needs the enums before it tells any type."""
    lists = {name: _listed(value) for name, value in data.items() if isinstance(name, str)}
    # MiniZinc 2.6 crashes on a member without a name, and no model can use one.
    return _json({name: it for name, it in lists.items() if it and "" not in it})


class Enums:
    def __init__(self, definitions: Mapping[str, object]) -> None:
        #: The names of each enum's members.
        self.members: dict[str, list[str]] = {}
        #: The enum of each member, and its number there.
        self.numbers: dict[str, tuple[str, int]] = {}
        for enum, value in definitions.items():
            if (listed := _listed(value)) is None:
                raise mismatch(enum, "an `Enum` class or a list of names", value)
            self.members[enum] = [it.name if isinstance(it, Enum) else it for it in listed]
            for number, member in enumerate(self.members[enum], 1):
                if not member or "\r" in member:
                    raise data_error(enum, f"MiniZinc cannot take the member {member!r}")
                if self.numbers.setdefault(member, (enum, number)) != (enum, number):
                    raise data_error(enum, f"{member!r} is a member twice")

    def to_json(self) -> bytes:
        return _json(self.members)

    def confirm(self, compiled: Mapping[str, list[str]]) -> None:
        """`compiled` has the members as MiniZinc reports them. They must be the given ones."""
        for enum, members in self.members.items():
            for given, reported in zip(members, compiled.get(enum, members)):
                if given != reported:
                    cause = f"MiniZinc turns the member {given!r} into {reported!r}"
                    raise data_error(enum, cause)
