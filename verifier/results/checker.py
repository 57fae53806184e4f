"""The checker as one script, which is written beside every certificate."""

import ast
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

from verifier.display.files import write_atomically

CHECKER = "recheck.py"
_PACKAGE = Path(__file__).parents[1] / "recheck"
_HEAD = """Checks qverify's certificates from the definitions, with the standard library alone.

Usage: python recheck.py [--json] [FOLDER or FILE]
Exit code 0: all accepted. 1: something rejected. 2: nothing could be checked.

All arithmetic is exact, and `need` rejects. To trust a certificate, read the definitions and its kind.
"""


def write_checker(folder: str | Path) -> None:
    write_atomically(Path(folder) / CHECKER, checker_source())


@cache
def checker_source() -> str:
    """The package `verifier.recheck`: its standard imports, then each module below those that it uses."""
    parts: dict[str, str] = {}
    contents, imported = [], defaultdict[str, set[str]](set)

    def add(path: Path) -> None:
        name = path.relative_to(_PACKAGE).with_suffix("").as_posix()
        if name in parts or not path.is_file():
            return
        source = path.read_text(encoding="utf-8")
        tree, lines = ast.parse(source), source.splitlines(keepends=True)
        for node in reversed(tree.body):
            if isinstance(node, ast.Import | ast.ImportFrom):
                del lines[node.lineno - 1 : node.end_lineno]
                if isinstance(node, ast.ImportFrom) and node.level:
                    add(path.parent / f"{node.module}.py")
                else:
                    imported[getattr(node, "module", "")].update(alias.name for alias in node.names)
        parts[name] = re.sub(r'(?<=""")\n{3,}(?=\S)', "\n\n", "".join(lines), count=1)
        contents.append(f"{name:23}{str(ast.get_docstring(tree)).splitlines()[0]}\n")

    for path in sorted(
        _PACKAGE.rglob("[a-z]*.py"), key=lambda p: (p.parent == _PACKAGE, p.stem == "files", p)
    ):
        add(path)
    imports = [f"import {module}\n" for module in sorted(imported.pop(""))]
    imports += [f"from {m} import {', '.join(sorted(names))}\n" for m, names in sorted(imported.items())]
    head = f'"""{_HEAD}\n{"".join(contents)}"""\n\n{"".join(imports)}'
    main = 'if __name__ == "__main__":\n    sys.exit(main(sys.argv[1:]))\n'
    return "\n\n".join([head, *(f"# {'-' * 20} {name}\n{body}" for name, body in parts.items()), main])
