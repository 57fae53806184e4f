"""Lists what the importable `verifier` offers. Run it against a release to store that release's listing."""

import argparse
import inspect
import json
from dataclasses import fields, is_dataclass
from importlib import import_module

import verifier
from verifier.cli.parser import build_parser

MODULES = ("verifier", "verifier.testing", "verifier.search.execution")


def parameters(function):
    """`name` or `name=default`, in order; those that take only a keyword follow `*`."""
    try:
        given = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    positional, named = [], []
    for one in given:
        plain = type(one.default) in (type(None), bool, int, str, tuple)
        default = "" if one.default is one.empty else f"={one.default!r}" if plain else "=..."
        if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD) and one.name != "self":
            (named if one.kind is one.KEYWORD_ONLY else positional).append(one.name + default)
    return [*positional, "*", *named] if named else positional


def members(kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("verifier")]
    names = {name for base in own for name in vars(base)}
    names |= {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    return sorted(name for name in names if not name.startswith("_"))


def python_names():
    found = {}
    for home in MODULES:
        module = import_module(home)
        for name in sorted({*module.__all__, *(["list"] if module is verifier else [])}):
            value = getattr(module, name)
            found[f"{home}.{name}"] = parameters(value)
            for member in members(value) if isinstance(value, type) and module is verifier else ():
                found[f"{home}.{name}.{member}"] = parameters(getattr(value, member, None))
    return found


def flags(parser=None, command="qverify"):
    """Each flag and argument, with the values that it is limited to."""
    found = {}
    for action in (parser or build_parser())._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                found |= flags(inner, f"{command} {name}")
        else:
            for flag in action.option_strings or [action.dest]:
                found[f"{command} {flag}"] = list(action.choices or ())
    return found


def listing():
    names = {"rules": [*verifier.RULES], "axioms": [*verifier.AXIOMS]}
    return names | {"claims": sorted(claim.id for claim in verifier.builtin_claims())}


if __name__ == "__main__":
    parts = {"python": python_names(), "flags": flags(), "built-in": listing()}
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in part.items())
        + "\n}"
        for title, part in parts.items()
    )
    print("{" + ",\n".join(sections) + "}")
