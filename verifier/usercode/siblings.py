"""The modules beside a user's file. Each folder is a package of its own, so that names never clash."""

import builtins
import importlib
import sys
from collections.abc import Mapping, Sequence
from functools import cache, wraps
from hashlib import sha256
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from verifier.execution.ownership import SOURCE

_PREFIX = "qverify_folder_"


class Package(str):
    """The `__package__` of a user's module. It travels with the functions, and so reaches workers."""

    folder: str

    def __reduce__(self) -> tuple[Any, ...]:
        return package_of, (self.folder, str(self))

    def beside(self, name: str, importer: Mapping[str, Any]) -> str | None:
        """The full name under which the folder supplies this module, or None if it does not."""
        top, root = name.partition(".")[0], self.partition(".")[0]
        if top in sys.stdlib_module_names or top == "verifier" or not top.isidentifier():
            return None
        known = sys.modules.get(f"{root}.{top}")
        spec = known.__spec__ if known else _spec_in(self.folder, top)
        if spec is None:
            return None
        # A file may be named after the library that it imports, and any folder looks like a package.
        is_doubtful = spec.origin is None or _is_same(spec.origin, importer.get("__file__"))
        if is_doubtful and (top in sys.modules or PathFinder.find_spec(top)):
            elsewhere = getattr(sys.modules.get(top), "__spec__", None) or PathFinder.find_spec(top)
            if elsewhere is None or elsewhere.origin is not None:
                return None
        # A script that has imported this very file shares its classes and state with the rule.
        if not known and _is_same(spec.origin, getattr(sys.modules.get(top), "__file__", None)):
            return None
        return f"{root}.{name}"


@cache
def _spec_in(folder: str, name: str) -> ModuleSpec | None:
    """Kept, since an import inside a rule asks on every call."""
    return PathFinder.find_spec(name, [folder])


def package_of(folder: str, name: str = "") -> Package:
    root = _PREFIX + sha256(folder.encode(errors="backslashreplace")).hexdigest()[:16]
    package = Package(name or root)
    package.folder = folder
    _redirect_imports()
    if root not in sys.modules:
        spec = ModuleSpec(root, None, is_package=True)
        spec.submodule_search_locations = [folder]
        sys.modules[root] = module_from_spec(spec)
    return package


def forget_if_edited(package: Package) -> None:
    """Drop all that was loaded from the folder if a module there has changed since."""
    importlib.invalidate_caches()
    _spec_in.cache_clear()
    loaded = {name: module for name, module in list(sys.modules.items()) if _is_in(module, package)}
    if any(name.startswith(_PREFIX) and _is_edited(module) for name, module in loaded.items()):
        for name in loaded:
            del sys.modules[name]
            vars(sys.modules[package]).pop(name.rpartition(".")[2], None)


def _is_in(module: object, package: Package) -> bool:
    own = vars(module).get("__package__") if type(module) is ModuleType else None
    return isinstance(own, Package) and own.folder == package.folder


def _is_edited(module: ModuleType) -> bool:
    try:
        return bool(Path(str(module.__file__)).read_bytes() != vars(module).get(SOURCE))
    except OSError:
        return True


def _is_same(file: str | None, other: str | None) -> bool:
    return bool(
        file
        and other
        and Path(file).name == Path(other).name
        and Path(file).resolve() == Path(other).resolve()
    )


class _Loader(SourceFileLoader):
    """Always from the source, which the module keeps: cached bytecode can miss a quick edit."""

    def exec_module(self, module: ModuleType) -> None:
        source = self.get_data(self.path)
        folder = sys.modules[self.name.partition(".")[0]].__path__[0]
        vars(module).update({SOURCE: source, "__package__": package_of(folder, str(module.__package__))})
        exec(self.source_to_code(source, self.path), vars(module))


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith(_PREFIX) else None
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.origin)
        return spec


def _beside(name: str, importer: Mapping[str, Any] | None) -> str | None:
    package = importer.get("__package__") if isinstance(importer, dict) else None
    return package.beside(name, importer) if importer and type(package) is Package else None


def _callers_globals() -> dict[str, Any]:
    """Past our own frames, through which a watched function makes its calls."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__") in (__name__, "verifier.rules.watching.hooks"):
        frame = frame.f_back
    return frame.f_globals


@cache
def _redirect_imports() -> None:
    """Once, for good: an import inside a function may run at any time. Other code's imports pass through."""
    plain_import, import_module = builtins.__import__, importlib.import_module

    @wraps(plain_import)
    def redirected(
        name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        full = None if level else _beside(name, _callers_globals() if globals is None else globals)
        if full is None:
            return plain_import(name, globals, locals, fromlist, level)
        module = plain_import(full, globals, locals, fromlist, 0)
        return module if fromlist else sys.modules[".".join(full.split(".")[:2])]

    @wraps(import_module)
    def redirected_module(name: str, package: str | None = None) -> ModuleType:
        return import_module(_beside(name, _callers_globals()) or name, package)

    builtins.__import__, importlib.import_module = redirected, redirected_module
    sys.meta_path.insert(0, _Finder)
