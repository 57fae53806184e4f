"""The stored certificates, and ways to alter them."""

import json
from pathlib import Path

FIXTURES = Path(__file__).parents[1] / "fixtures/format-1"
NAMES = ("witness", "efficiency", "requirements", "impossibility", "impossibility-box")


def stored(name):
    file = "rule-table.json" if name == "rule-table" else f"certificate-{name}.json"
    return json.loads((FIXTURES / file).read_text())


def altered(data, path, value):
    """A copy with another value at the path. `...` deletes what is there."""
    copy = parent = json.loads(json.dumps(data))
    for key in path[:-1]:
        parent = parent[key]
    if value is ...:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value
    return copy


def paths(data, limit=2):
    """The places in a value; of a long list, only the first entries."""
    keys = (
        data
        if isinstance(data, dict)
        else range(min(len(data), limit + 3 * (not isinstance(data[0], list | dict))))
        if data and isinstance(data, list)
        else ()
    )
    for key in keys:
        yield (key,)
        yield from ((key, *rest) for rest in paths(data[key], limit))
