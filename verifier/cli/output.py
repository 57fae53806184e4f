"""Printing a command's result, and saving it where the flags ask."""

import os
from argparse import Namespace
from pathlib import Path
from typing import Any

import verifier
from verifier.display.files import to_json_text, write_atomically
from verifier.display.text import to_text
from verifier.errors import InputError, Undecided
from verifier.report.writable import require_writable

_WRITE_FOLDERS = ("check", "hunt", "synthesize")
_NOT_JSON = (".csv", ".tsv", ".xlsx", ".html", ".soc", ".soi", ".toc", ".toi")


def require_usable(arguments: Namespace) -> None:
    """Refuse before the work what could not be done after it."""
    if arguments.json and getattr(arguments, "latex", False):
        raise InputError("choose one of --json and --latex")
    given = getattr(arguments, "file", None)
    for flag in ("html", "out"):
        target = getattr(arguments, flag, None)
        if given and target and all(map(os.path.exists, (given, target))) and os.path.samefile(given, target):
            raise InputError(f"--{flag} would overwrite the input file {given}")
        if target is not None:
            _require_writable(flag, target, is_file=flag == "html" or arguments.command == "solve")
    if (
        arguments.command in _WRITE_FOLDERS
        and arguments.out
        and os.path.exists(f"{arguments.out}/report.json")
    ):
        raise InputError(f"{arguments.out} holds a report, which --out would spoil; choose another folder")
    if arguments.command == "solve" and Path(arguments.out or "").suffix.lower() in _NOT_JSON:
        raise InputError(f"--out writes JSON, so it cannot be named {arguments.out}; end the name in .json")


def _require_writable(flag: str, target: str, is_file: bool) -> None:
    if not target:
        raise InputError(f"--{flag} is empty")
    if is_file and (os.path.isdir(target) or target.endswith(os.sep)):
        raise InputError(f"cannot write {target}: --{flag} names a file, not a folder")
    require_writable(Path(target).parent if is_file else Path(target))


def show_undecided(limit: Undecided, arguments: Namespace) -> None:
    if arguments.json:
        print(to_json_text({"format": 1, "verdict": "undecided", "reason": str(limit)}), end="", flush=True)


def show(result: Any, arguments: Namespace) -> None:
    if arguments.json:
        text = to_json_text(result.to_json())
    elif getattr(arguments, "latex", False):
        text = result.to_latex()
    else:
        text = to_text(result.blocks()) if hasattr(result, "blocks") else str(result)
    print(text.rstrip("\n"), flush=True)


def save(result: Any, arguments: Namespace) -> None:
    if getattr(arguments, "html", None):
        write_atomically(arguments.html, verifier.to_page(result))
    if arguments.command == "solve" and arguments.out:
        write_atomically(arguments.out, to_json_text(result.to_json()))
    elif arguments.command in _WRITE_FOLDERS and arguments.out:
        verifier.write_folder(result, Path(arguments.out))
