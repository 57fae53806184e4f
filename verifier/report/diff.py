"""What changed between two reports, and whether anything was lost."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from verifier.display import Block, Displayable, Table
from verifier.model.encoding import Json
from verifier.report.coverage import looks_the_same, losses, sizes_of
from verifier.report.record import subject_of
from verifier.report.report import Report
from verifier.report.stored import read_report
from verifier.results.result import counted

_LOSSES = ("verdict changed", "vanished", "shrank")


@dataclass(frozen=True)
class Change:
    """`kind` is "verdict changed", "vanished" or "shrank" for a loss; else "added", "grew" or "edited"."""

    claim: str
    kind: str
    detail: str

    @property
    def ok(self) -> bool:
        return self.kind not in _LOSSES


@dataclass(frozen=True)
class Diff(Displayable):
    changes: tuple[Change, ...]

    @property
    def ok(self) -> bool:
        return all(change.ok for change in self.changes)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def exit_code(self) -> int:
        return 0 if self.ok else 1

    def to_json(self) -> Json:
        changes = [asdict(change) | {"ok": change.ok} for change in self.changes]
        return {"format": 1, "ok": self.ok, "changes": changes}

    def blocks(self) -> list[Block]:
        if not self.changes:
            return ["The reports have the same claims, verdicts and domains."]
        rows = [[c.claim, c.kind, c.detail] for c in sorted(self.changes, key=lambda change: change.ok)]
        lost = sum(not change.ok for change in self.changes)
        verdict = f"{lost} of them a changed verdict or a loss" if lost else "nothing was lost"
        return [Table(["claim", "change", "detail"], rows), f"{counted(len(rows), 'change')}; {verdict}."]


def diff(old: str | Path | Report, new: str | Path | Report) -> Diff:
    """Compare two reports, each a `report.json` or its folder. Growth is fine; any loss is not."""
    before, after = ({claim["id"]: claim for claim in read_report(r)["claims"]} for r in (old, new))
    changes: list[Change] = []
    for name in before | after:
        if name not in after:
            changes.append(Change(name, "vanished", "the whole claim"))
        elif name not in before:
            changes.append(Change(name, "added", f"a new claim, {after[name]['verdict']}"))
        else:
            changes += [Change(name, *found) for found in dict.fromkeys(_compare(before[name], after[name]))]
    return Diff(tuple(changes))


def _compare(old: Json, new: Json) -> Iterator[tuple[str, str]]:
    if old["verdict"] != new["verdict"]:
        yield "verdict changed", f"was {old['verdict']}, is {new['verdict']}"
    for field in ("statement", "expected", "caveat"):
        if old.get(field) != new.get(field):
            yield "edited", f"{field}: {new.get(field) or 'none'}"
    for role in ("checks", "controls"):
        before, after = _without_twins(old[role], new[role])
        for check in before:
            if shortfall := _shortfall(check, before, after):
                yield shortfall[0], f"{_label(check)}: {shortfall[1]}"
        for check in after:
            if not _namesakes(check, before):
                yield "added", f"{_label(check)}: {check['verdict']} on {check['domain']['text']}"
            elif _shortfall(check, after, before) and not _explains_a_loss(check, before, after):
                yield "grew", f"{_label(check)}: {check['cases']:,} cases of {check['domain']['text']}"


def _without_twins(old: Sequence[Json], new: Sequence[Json]) -> tuple[list[Json], list[Json]]:
    """A check that stayed as it was cannot also stand in for one that did not."""
    before, after = [], list(new)
    for check in old:
        twin = next((other for other in _namesakes(check, after) if _is_twin(check, other)), None)
        if twin is None:
            before.append(check)
        else:
            after.remove(twin)
    return before, after


def _is_twin(old: Json, new: Json) -> bool:
    return looks_the_same(old, new) and all(old.get(f) == new.get(f) for f in ("cases", "assumptions"))


def _shortfall(check: Json, peers: Sequence[Json], others: Sequence[Json]) -> tuple[str, str] | None:
    """How `others` fail to show what this check did. They may share its sizes out between them."""
    candidates = _namesakes(check, others)
    # Checks on different instances can look alike, and each needs a successor of its own.
    alike = [peer for peer in _namesakes(check, peers) if looks_the_same(check, peer)]
    for size in sizes_of(check):
        reasons = [list(losses(check, candidate, size)) for candidate in candidates]
        needed = sum(not any(losses(check, peer, size)) for peer in alike)
        if reasons.count([]) >= needed:
            continue
        if not candidates or [] in reasons:
            return "vanished", str(check["domain"]["text"])
        nearest, why = min(zip(candidates, reasons, strict=True), key=lambda pair: len(pair[1]))
        flipped = nearest["verdict"] != check["verdict"] and nearest["method"] == check["method"]
        return "verdict changed" if flipped else "shrank", "; ".join(why)
    return None


def _explains_a_loss(check: Json, old: Sequence[Json], new: Sequence[Json]) -> bool:
    return any(_shortfall(earlier, old, new) for earlier in _namesakes(check, old))


def _namesakes(check: Json, others: Sequence[Json]) -> list[Json]:
    return [other for other in others if _label(other) == _label(check)]


def _label(check: Json) -> str:
    subject = subject_of(check)
    return (
        f"control '{check['description']}', {subject}"
        if "description" in check
        else f"check {subject}".strip()
    )
