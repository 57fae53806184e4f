"""Reading JSON exactly: decimals stay `Decimal`s, and whatever is doubtful is refused with its place."""

import json
import re
import reprlib
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from verifier.errors import InputError
from verifier.formats.decoding import FilePath, decode, display_name, read_bytes
from verifier.formats.limits import MAX_NESTING, require_at_most
from verifier.formats.messages import located
from verifier.model import exact

_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*:)?|[\[\]{}]|-?(?:Infinity|NaN|[0-9][0-9.eE+-]*)')
_ADVICE = {
    "'": "JSON needs double quotes",
    "“": "JSON needs straight double quotes",
    "/": 'JSON has no comments, and a fraction needs quotes: "1/3"',
    "%": 'a percentage needs quotes: "30%"',
    "#": "JSON has no comments",
    "}": "is there a comma too many before it?",
    "]": "is there a comma too many before it?",
    "": "the file ends too early",
}


def read_json(path: FilePath, encoding: str | None = None) -> Any:
    """The value in a JSON file; `-` is standard input. Errors name the file, line and column."""
    with located(display_name(path)):
        return parse_json(decode(read_bytes(path), encoding))


def parse_json(text: str) -> Any:
    try:
        value = json.loads(
            text, object_pairs_hook=_object, parse_float=_decimal, parse_int=_integer, parse_constant=exact
        )
        _require_shallow(value)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        advice = _ADVICE.get(text[error.pos : error.pos + 1])
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {cause[0].lower()}{cause[1:]}"
            + (f"; {advice}" if advice else "")
        ) from None
    except (InputError, RecursionError):
        raise _first_fault(text) from None
    return value


def require_format(data: Mapping[str, Any], newest: int = 1) -> None:
    """Refuse a file from a later version. A file that names no format is taken as current."""
    version = data.get("format", newest)
    if type(version) is int and version > newest:
        raise InputError(f"format {version} is newer than this qverify reads ({newest}); upgrade qverify")
    if version not in range(1, newest + 1) and version not in [str(known) for known in range(1, newest + 1)]:
        raise InputError(
            f'"format" must be {" or ".join(map(str, range(1, newest + 1)))}, not {reprlib.repr(version)}'
        )


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    value = dict(pairs)
    if len(value) < len(pairs):
        raise InputError("a key appears twice")
    return value


def _decimal(text: str) -> Decimal:
    if len(text) > 30 or "e" in text or "E" in text:
        exact(text)
    return Decimal(text)


def _integer(text: str) -> int:
    return int(text) if len(text) <= 30 else int(exact(text))


def _require_shallow(value: Any) -> None:
    level, depth = [value] if type(value) in (dict, list) else [], 0
    while level:
        depth += 1
        require_at_most(depth, MAX_NESTING, "levels of nesting")
        children = (parent.values() if type(parent) is dict else parent for parent in level)
        level = [child for group in children for child in group if type(child) in (dict, list)]


def _first_fault(text: str) -> InputError:
    """The fast parser's hooks know no positions, so a slow scan finds the fault again."""
    open_keys: list[set[str]] = []
    for token in _TOKEN.finditer(text):
        try:
            _scan(token, open_keys)
        except InputError as error:
            line = text.count("\n", 0, token.start()) + 1
            column = token.start() - text.rfind("\n", 0, token.start())
            return InputError(f"line {line}, column {column}: {error}")
    return InputError("the JSON is nested too deeply")


def _scan(token: re.Match[str], open_keys: list[set[str]]) -> None:
    if token[0] in ("[", "{"):
        open_keys.append(set())
        require_at_most(len(open_keys), MAX_NESTING, "levels of nesting")
    elif token[0] in ("]", "}"):
        open_keys.pop()
    elif token[2]:
        key = json.loads(token[1])
        if key in open_keys[-1]:
            raise InputError(f"key {reprlib.repr(key)} appears twice")
        open_keys[-1].add(key)
    elif not token[1]:
        exact(token[0])
