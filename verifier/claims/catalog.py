"""Finding claims: in the installed `theorems` package, and in users' files."""

import shlex
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import TypeAlias

from verifier.claims.claim import DECLARED, PARTS, Claim
from verifier.errors import InputError, unknown_name
from verifier.usercode.loading import load_module

ClaimSpec: TypeAlias = str | Path | Claim
THEOREMS = Path(__file__).resolve().parents[2] / "theorems"
_ALIAS = "qverify_theorems"


@dataclass(frozen=True)
class Entry:
    """A claim, with what names it on the command line: its id, `FILE.py:id`, or nothing."""

    claim: Claim
    address: str | None

    def command(self, depth: str, seed: int) -> str | None:
        """The command that reruns this claim alone. Files outside the working folder go by name."""
        if self.address is None:
            return None
        path = Path(self.address)
        if path.is_absolute():
            path = path.relative_to(Path.cwd() if path.is_relative_to(Path.cwd()) else path.parent)
        options = ([] if depth == "standard" else ["--depth", depth]) + (
            ["--seed", str(seed)] if seed else []
        )
        return shlex.join(["qverify", "run", path.as_posix(), *options])


@cache
def builtin_claims() -> tuple[Claim, ...]:
    """The installed claims, part by part, in the order of their files' names."""
    files = sorted(path.relative_to(THEOREMS).with_suffix("").parts for path in THEOREMS.glob("*/[!_]*.py"))
    package = _theorems().__name__
    claims = [each for parts in files for each in _claims_in(import_module(".".join((package, *parts))))]
    _require_distinct(claims)
    return tuple(sorted(claims, key=lambda each: (*PARTS, each.part).index(each.part)))


def select(specs: ClaimSpec | Iterable[ClaimSpec] = ()) -> list[Entry]:
    """Ids, `FILE.py`, `FILE.py:id` or claims, in the order given. With none, every installed claim."""
    given = [specs] if isinstance(specs, ClaimSpec) or not isinstance(specs, Iterable) else list(specs)
    entries: dict[int, Entry] = {}
    for spec in given or [each.id for each in builtin_claims()]:
        for entry in _entries(spec):
            entries.setdefault(id(entry.claim), entry)
    _require_distinct(entry.claim for entry in entries.values())
    return list(entries.values())


def _entries(spec: ClaimSpec) -> list[Entry]:
    if isinstance(spec, Claim):
        return [Entry(spec, None)]
    if not isinstance(spec, str | Path):
        raise InputError(f"{spec!r} is no claim; give an id, a .py file, or a function marked @claim(…)")
    text = str(spec)
    file, _, wanted = (text, "", "") if text.endswith(".py") else text.rpartition(":")
    if not file.endswith(".py"):
        return [Entry(_named(text, builtin_claims()), text)]
    claims = _claims_of_file(file)
    return [Entry(each, f"{file}:{each.id}") for each in ([_named(wanted, claims)] if wanted else claims)]


def _claims_of_file(file: str) -> list[Claim]:
    declared: list[Claim] = []
    token = DECLARED.set(declared)
    try:
        module = load_module(file)
    finally:
        DECLARED.reset(token)
    claims = _claims_in(module)
    # A file that is loaded again is not run again.
    for each in vars(module).setdefault("__declared_claims__", declared):
        if getattr(each.function, "__globals__", None) is vars(module) and each not in claims:
            raise InputError(
                f"claim {each.id!r} ({place(each)}) would never run: "
                "give its function a name of its own at the top level, or keep it in a list there"
            )
    if not claims:
        raise InputError(f"{file} holds no claim; mark a generator with @verifier.claim(…)")
    _require_distinct(claims)
    return claims


def _named(wanted: str, claims: Iterable[Claim]) -> Claim:
    known = {each.id: each for each in claims}
    if wanted not in known:
        raise unknown_name("claim", wanted, known)
    return known[wanted]


def _claims_in(module: ModuleType) -> list[Claim]:
    named = (value for name, value in vars(module).items() if not name.startswith("__"))
    values = (each for value in named for each in (value if type(value) in (list, tuple) else [value]))
    return list({id(value): value for value in values if isinstance(value, Claim)}.values())


def _require_distinct(claims: Iterable[Claim]) -> None:
    seen: dict[str, Claim] = {}
    for each in claims:
        if (first := seen.setdefault(each.id, each)) is not each:
            raise InputError(f"two claims have the id {each.id!r}: {place(first)} and {place(each)}")


def place(claim: Claim) -> str:
    code = getattr(claim.function, "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}" if code else repr(claim.function)


def _theorems() -> ModuleType:
    """The package beside `verifier`. A user's folder of the same name must not stand in for it."""
    start = THEOREMS / "__init__.py"
    found = find_spec("theorems")
    if found and found.origin and Path(found.origin).resolve() == start:
        return import_module("theorems")
    spec = spec_from_file_location(_ALIAS, start, submodule_search_locations=[str(THEOREMS)])
    assert spec and spec.loader
    package = sys.modules[_ALIAS] = module_from_spec(spec)
    spec.loader.exec_module(package)
    return package
