"""Blocks as JSON: a paragraph is a string, and a table an object whose cells are strings."""

from collections.abc import Iterable
from typing import Any

from verifier.display.table import Block, Table


def blocks_to_json(blocks: Iterable[Block]) -> list[Any]:
    return [
        {
            "caption": block.caption,
            "header": list(map(str, block.header)),
            "rows": [list(map(str, row)) for row in block.rows],
        }
        if isinstance(block, Table)
        else str(block)
        for block in blocks
    ]


def blocks_from_json(data: Iterable[Any]) -> list[Block]:
    return [b if isinstance(b, str) else Table(b["header"], b["rows"], b["caption"]) for b in data]
