"""Single Python values as MiniZinc's literals. Each is exact, or else refused."""

from __future__ import annotations

import math
import re
import reprlib

from ._errors import Error, data_error

_LEAST, _MOST = -(2**63), 2**63 - 1


def mismatch(place: str, wanted: str, value: object) -> Error:
    return data_error(place, f"the model wants {wanted}, not {reprlib.repr(value)}")


def plain(value: object) -> object:
    """NumPy's arrays and numbers as Python's."""
    return value.tolist() if hasattr(value, "tolist") else value


def boolean(value: object, place: str) -> str:
    if not isinstance(value, bool):
        raise mismatch(place, "`True` or `False`", value)
    return "true" if value else "false"


def integer(value: object, place: str) -> str:
    if not isinstance(value, int):
        raise mismatch(place, "an integer", value)
    if not _LEAST <= value <= _MOST:
        raise data_error(place, f"MiniZinc's integers have 64 bits, from {_LEAST} to {_MOST}")
    # MiniZinc reads the digits before it applies the sign.
    return f"({_LEAST + 1}-1)" if value == _LEAST else str(int(value))


def real(value: object, place: str) -> str:
    if not isinstance(value, (int, float)):
        raise mismatch(place, "a float", value)
    if isinstance(value, int) and (value.bit_length() > 1023 or float(value) != value):
        raise data_error(place, "no float is exactly this integer\nhelp: round it with `float`")
    if not math.isfinite(value):
        raise mismatch(place, "a finite float", value)
    return repr(float(value))


def utf8(text: str, place: str) -> bytes:
    if unfit := re.search("[\0\ud800-\udfff]", text):
        raise data_error(place, f"MiniZinc cannot take the character {unfit[0]!r}")
    return text.encode()


def string(value: object, place: str) -> str:
    if not isinstance(value, str):
        raise mismatch(place, "a string", value)
    # Every byte that is no plain character is escaped, so nothing can end or interpolate the string.
    escaped = re.sub(rb'[^ -~]|["\\]', lambda byte: b"\\x%02x" % byte[0][0], utf8(value, place))
    return f'"{escaped.decode()}"'


def identifier(name: str, place: str) -> str:
    utf8(name, place)
    if not re.fullmatch("[^'\n\r]+", name):
        raise data_error(place, f"no name in a model can be {name!r}")
    return f"'{name}'"
