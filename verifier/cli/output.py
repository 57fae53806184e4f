"""Printing a command's result, and saving it where the flags ask."""

import os
from argparse import Namespace
from pathlib import Path
from typing import Any

import verifier
from verifier.display.files import to_json_text, write_atomically
from verifier.display.text import to_text
from verifier.errors import InputError


def require_usable(arguments: Namespace) -> None:
    """Refuse before the work what could not be done after it."""
    if arguments.json and getattr(arguments, "latex", False):
        raise InputError("choose one of --json and --latex")
    given = getattr(arguments, "file", None)
    for flag in ("html", "out"):
        target = getattr(arguments, flag, None)
        if given and target and all(map(os.path.exists, (given, target))) and os.path.samefile(given, target):
            raise InputError(f"--{flag} would overwrite the input file {given}")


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
    elif arguments.command in ("check", "hunt", "synthesize") and arguments.out:
        verifier.write_folder(result, Path(arguments.out))
