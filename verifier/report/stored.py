"""Reading a report back."""

from pathlib import Path
from types import NoneType
from typing import Any

from verifier.errors import InputError
from verifier.formats.json_text import read_json, require_format
from verifier.formats.messages import located
from verifier.model.encoding import Json
from verifier.report.record import REPORT_FORMAT, Report
from verifier.search.quantiles import parse_quantiles

# A dict gives the fields that must be there, a list the shape of each entry, and a type or tuple the kind.
_DOMAIN = {
    "text": str,
    "scope": str,
    "setting": (str, NoneType),
    "sizes": [[int]],
    "quantiles": (str, NoneType),
    "distinct": bool,
    "samples": (int, NoneType),
}
_CHECK = {"axiom": str, "verdict": str, "method": str, "domain": _DOMAIN, "cases": int}
_CLAIM = {
    "id": str,
    "statement": str,
    "expected": str,
    "verdict": str,
    "checks": [_CHECK],
    "controls": [_CHECK | {"description": str}],
}


def read_report(source: str | Path | Report) -> Json:
    """The JSON of a report, of a `report.json`, or of the folder that holds one."""
    if isinstance(source, Report):
        return source.data
    if not isinstance(source, str | Path):
        raise InputError(f"{source!r} is no report; give a report.json or its folder")
    path = Path(source) / "report.json" if Path(source).is_dir() else Path(source)
    data: Json = read_json(path)
    with located(str(path)):
        _require_shape(data, {}, "the report")
        require_format(data, REPORT_FORMAT)
        _require_shape(data, {"claims": [_CLAIM]}, "the report")
        ids = [claim["id"] for claim in data["claims"]]
        if not ids or len(set(ids)) < len(ids):
            raise InputError("a claim is listed twice" if ids else "the report has no claims")
        for claim in data["claims"]:
            for check in (*claim["checks"], *claim["controls"]):
                _require_shape(check.get("assumptions", []), [str], f"an assumption of {claim['id']!r}")
                if check["domain"]["quantiles"] is not None:
                    parse_quantiles(check["domain"]["quantiles"])
    return data


def _require_shape(value: Any, shape: Any, place: str) -> None:
    if not isinstance(value, type(shape) if isinstance(shape, dict | list) else shape):
        raise InputError(f"{place} is not what qverify run writes")
    if isinstance(shape, dict):
        for name, inner in shape.items():
            if name not in value:
                raise InputError(f"{place} has no {name!r}; is this a report.json?")
            _require_shape(value[name], inner, name if place == "the report" else f"{place}.{name}")
    elif isinstance(shape, list):
        for index, entry in enumerate(value):
            _require_shape(entry, shape[0], f"{place}[{index}]")
