"""Telling the reader of a result what was not tried."""

from dataclasses import replace

from verifier.results.result import Result


def noted(result: Result, note: str) -> Result:
    """The result with a last paragraph, which JSON lists under `notes`."""
    data = {**result.data, "notes": [*result.data.get("notes", ()), note]}
    return replace(result, details=(*result.details, f"Note: {note}"), data=data)
