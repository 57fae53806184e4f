"""Writing files so that a reader sees the old content or the new, never a part."""

import json
import os
from contextlib import suppress
from pathlib import Path

from verifier.errors import InputError


def to_json_text(data: object) -> str:
    return json.dumps(data, indent=1) + "\n"


def write_atomically(path: str | Path, text: str) -> None:
    target = Path(path)
    draft = target.parent / f".{target.name}.{os.getpid()}.tmp"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
