"""What every engine of `synthesize` answers with, so that folders, pages and claims treat them alike."""

from abc import abstractmethod
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self, cast

from verifier.display import Displayable
from verifier.display.files import write_atomically
from verifier.model.encoding import Json
from verifier.results.certificates import certificate_text, remove_stale
from verifier.results.checker import write_checker
from verifier.results.result import Domain, Method, Result
from verifier.rules import Rule

Existence = Literal["exists", "impossible", "undecided"]


class Answer(Displayable):
    """Whether any rule meets the axioms throughout the domain. Each kind is a frozen dataclass.

    refutation: the accepted certificate that no rule exists. table_certificate: the accepted `rule.json`.
    existence: the accepted certificate that a rule exists throughout a range of quantiles.
    """

    method: ClassVar[Method] = "sat"
    domain: Domain
    reason: str | None
    refutation: Json | None
    files: tuple[Path, ...]
    existence: Json | None = None

    if TYPE_CHECKING:  # A field in one kind, and computed in another.

        @property
        def table_certificate(self) -> Json | None: ...

    @property
    @abstractmethod
    def axioms(self) -> tuple[str, ...]: ...

    @property
    @abstractmethod
    def verdict(self) -> Existence: ...

    @property
    @abstractmethod
    def cases(self) -> int: ...

    @property
    @abstractmethod
    def rule(self) -> Rule | None: ...

    @abstractmethod
    def as_result(self, expect: str = "impossible") -> Result: ...

    @abstractmethod
    def to_json(self) -> Json: ...

    @property
    def mixed(self) -> bool:
        """A rule exists at some of the domain's quantiles and not at others."""
        return False

    @property
    def answer(self) -> str:
        return "mixed" if self.mixed else self.verdict

    @property
    def certificate(self) -> Json | None:
        return self.table_certificate if self.verdict == "exists" else self.refutation

    def written_to(self, folder: Path) -> Self:
        """Write the certificates that the answer has, and the checker. An earlier answer's are removed."""
        found = {
            "rule.json": self.table_certificate,
            "certificate.json": self.refutation,
            "existence.json": self.existence,
        }
        texts = {folder / name: certificate_text(data) for name, data in found.items() if data is not None}
        for path, text in texts.items():
            write_atomically(path, text)
        if texts:
            write_checker(folder)
        for name, data in found.items():
            if data is None:
                remove_stale(folder / name)
        return cast(Self, replace(cast(Any, self), files=tuple(texts)))
