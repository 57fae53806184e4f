"""Rechecking the folder of a synthesis over several sizes, which holds one folder a size."""

import re
from dataclasses import replace
from pathlib import Path

from verifier.recheck.files import Recheck, recheck


def recheck_with_sizes(path: str) -> Recheck:
    folder = Path(path)
    sizes = sorted(p.parent for p in folder.glob("*x*/recheck.py") if re.fullmatch(r"\d+x\d+", p.parent.name))
    if not sizes:
        return recheck(path)
    parts = {"": recheck(path)} if any(folder.glob("*.json")) or (folder / "certificates").exists() else {}
    parts |= {f"{size.name}/": recheck(size) for size in sizes}
    return Recheck(
        tuple(replace(f, name=prefix + f.name) for prefix, part in parts.items() for f in part.findings),
        sum(part.unchecked for part in parts.values()),
        any(part.has_wording for part in parts.values()),
    )
