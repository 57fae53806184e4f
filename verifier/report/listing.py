"""What is built in: claims, rules and axioms."""

from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import wrap

from verifier.axioms import AXIOMS
from verifier.claims.catalog import builtin_claims
from verifier.display import Block, Displayable, Table
from verifier.model.encoding import Json
from verifier.report.report import WIDTH
from verifier.rules import RULES


@dataclass(frozen=True)
class Listing(Displayable):
    claims: Sequence[Json]
    rules: Sequence[Json]
    axioms: Sequence[Json]

    def blocks(self) -> Sequence[Block]:
        return [
            _table("Claims", self.claims, "id", "expected", "reference"),
            _table("Rules", self.rules, "name", "setting", "summary"),
            _table("Axioms", self.axioms, "name", "setting", "summary"),
        ]

    def to_json(self) -> Json:
        return {"claims": self.claims, "rules": self.rules, "axioms": self.axioms}


def list() -> Listing:
    """The built-in claims, rules and axioms."""
    return Listing(
        [
            {
                "id": c.id,
                "title": c.title,
                "reference": c.reference,
                "statement": c.statement,
                "expected": c.expected,
            }
            for c in builtin_claims()
        ],
        [
            {"name": r.name, "setting": r.setting, "source": r.source, "summary": r.summary}
            for r in RULES.values()
        ],
        [{"name": a.name, "setting": a.setting or "both", "summary": a.summary} for a in AXIOMS.values()],
    )


def _table(caption: str, entries: Sequence[Json], *fields: str) -> Table:
    """The last column wraps, so that the table fits a terminal."""
    *fixed, last = fields
    room = WIDTH - 2 - sum(2 + max(len(field), *(len(entry[field]) for entry in entries)) for field in fixed)
    rows = [
        [*(entry[field] if not number else "" for field in fixed), line]
        for entry in entries
        for number, line in enumerate(wrap(entry[last], room) or [""])
    ]
    return Table(fields, rows, caption)
