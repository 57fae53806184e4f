"""Reading a report back. One that a script wrote may hold only the main fields."""

from pathlib import Path
from types import NoneType
from typing import Any

from verifier.errors import InputError
from verifier.formats.json_text import read_json, require_format
from verifier.formats.messages import located
from verifier.model.encoding import Json
from verifier.report.record import REPORT_FORMAT
from verifier.report.report import Report

# A dict gives the kind of each field that is there, a list that of each entry. Fields with ! must be there.
_CHECK = {
    "verdict!": str,
    "axiom": str,
    "method": str,
    "domain": (dict, str, NoneType),
    "cases": int,
    "assumptions": [str],
}
_CLAIM = {"id!": str, "verdict!": str, "checks": [_CHECK], "controls": [_CHECK]}
_DOMAIN = {"text": str, "scope": str, "sizes": [[int]], "samples": (int, NoneType)}
_PLAIN_DOMAIN = {"scope": "", "setting": None, "quantiles": None, "distinct": False, "samples": None}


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
        _require_shape(data, {"claims!": [_CLAIM]}, "the report")
        ids = [claim["id"] for claim in data["claims"]]
        if not ids or len(set(ids)) < len(ids):
            raise InputError("a claim is listed twice" if ids else "the report has no claims")
        for claim in data["claims"]:
            for role in ("checks", "controls"):
                claim[role] = [_completed(check, claim["id"]) for check in claim.get(role, ())]
    return data


def _completed(check: Json, claim: str) -> Json:
    given = check.get("domain") or {}
    domain = {"text": given} if isinstance(given, str) else given
    _require_shape(domain, _DOMAIN, f"claim {claim!r}: domain")
    text = "; ".join(f"{name} {value}" for name, value in domain.items()) or "no stated domain"
    return {
        "axiom": "",
        "method": "",
        "cases": 0,
        **check,
        "domain": {"text": text, **_PLAIN_DOMAIN, **domain},
    }


def _require_shape(value: Any, shape: Any, place: str) -> None:
    if not isinstance(value, type(shape) if isinstance(shape, dict | list) else shape):
        raise InputError(f"{place} is not what qverify run writes")
    if isinstance(shape, dict):
        for field, inner in shape.items():
            name = field.removesuffix("!")
            if name in value:
                _require_shape(value[name], inner, name if place == "the report" else f"{place}.{name}")
            elif name != field:
                raise InputError(f"{place} has no {name!r}; is this a report.json?")
    elif isinstance(shape, list):
        for index, entry in enumerate(value):
            _require_shape(entry, shape[0], f"{place}[{index}]")
