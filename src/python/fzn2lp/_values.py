"""Python values as MiniZinc's JSON data, and back, as the `minizinc` package has them."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from typing import Any


def encode(value: object) -> object:
    """What `json.dump` is to write for it."""
    if isinstance(value, type) and issubclass(value, Enum):
        return [encode(member) for member in value]
    if isinstance(value, Enum):
        return {"e": value.name}
    if isinstance(value, range) and value.step == 1 and value:
        return {"set": [[value[0], value[-1]]]}
    if isinstance(value, (range, set, frozenset)):
        return {"set": [encode(member) for member in value]}
    if isinstance(value, (list, tuple)):
        return [encode(element) for element in value]
    if isinstance(value, Mapping):
        return {key: encode(own) for key, own in value.items()}
    # NumPy's arrays and numbers
    return encode(value.tolist()) if hasattr(value, "tolist") else value


class Decoder:
    """A member is a string, unless its enum came as a Python `Enum`."""

    def __init__(self, data: Mapping[str, object]) -> None:
        enums = [own for own in data.values() if isinstance(own, type) and issubclass(own, Enum)]
        self._members = {member.name: member for enum in enums for member in enum}

    def value(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self.value(element) for element in value]
        if not isinstance(value, dict):
            return value
        if "set" in value:
            return {self.value(member) for member in value["set"]}
        return self._members.get(value["e"], value["e"])

    def values(self, solution: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self.value(value) for name, value in solution["values"].items()}
