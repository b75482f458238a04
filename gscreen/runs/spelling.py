"""A text for any object that leaves out nothing on which a result could depend.

Code is spelt in three ways. The project's is `name@digest`, with the digest of its source. That of Python and of
the libraries that we build on is its name. All other code is the user's, and is `name#digest`, with the digest of
what is in memory now: instructions, defaults, closures, and the globals that it uses, to any depth.
"""

import copyreg
import hashlib
import importlib
import importlib.util
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cached_property, reduce
from types import BuiltinFunctionType, CellType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from gscreen.runs import bytecode
from nrqed.runtime.sources import in_project, source_digest, was_reloaded

__all__: list[str] = []

_LIBRARIES = {
    "llvmlite",
    "mpmath",
    "numba",
    "numpy",
    "pandas",
    "periodictable",
    "scipy",
    "sympy",
    "uncertainties",
}
_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, range)
_MOST_OBJECTS = 1_000_000  # about a second's work
_LONGEST = 2000  # characters; a longer text is replaced by its digest
# Names by which a function reaches what no fingerprint sees: files, the environment, chance, and code in strings.
_OUTSIDE_BUILTINS = {"open", "input", "eval", "exec", "globals", "__import__"}
_OUTSIDE = re.compile(
    r"load(txt)?|loadmat|genfromtxt|fromfile|memmap|read(lines?|_\w+)?|open|environ|getenv|argv|modules"
    r"|import_module|random|default_rng"
)
# Members of a class or a module that say nothing of what it does, or that appear as it is used.
_BOOKKEEPING = re.compile(
    r"_abc_impl|__(abstractmethods|annotat\w+|builtins|cached|dataclass_\w+|dict|doc|file|firstlineno|loader|module"
    r"|orig_bases|package|parameters|path|repr|slotnames|spec|static_attributes|warningregistry|weakref)__"
)


def _digest(content: str | bytes) -> str:
    return hashlib.sha256(content if isinstance(content, bytes) else ascii(content).encode()).hexdigest()[:32]


def _is_library(module: str) -> bool:
    package = module.partition(".")[0]
    if package not in sys.stdlib_module_names:
        return package in _LIBRARIES or package.startswith("_cython_")  # the type of their compiled functions
    file = getattr(sys.modules.get(package), "__file__", None)  # A user's module may have a standard name.
    return file is None or file.startswith((sys.base_prefix, sys.base_exec_prefix))


def _is_at(thing: Any, module: str, name: str) -> bool:
    """Whether an import would find this very object."""
    with suppress(KeyError, AttributeError):
        return reduce(getattr, name.split("."), sys.modules[module]) is thing
    return False


def _members(namespace: Mapping[str, Any]) -> dict[str, Any]:
    return {name: namespace[name] for name in sorted(namespace) if not _BOOKKEEPING.fullmatch(name)}


class Speller:
    """Call it on each object of one task.

    gaps: why the text may miss something. A task with a gap must not be stored.
    imported: the spelling of all code that another process would import, and not be sent.
    trusting: whether functions are taken to be pure, without a look at the names that they use.
    """

    def __init__(self) -> None:
        self.gaps: list[str] = []
        self.imported: set[str] = set()
        self.trusting = self.met_users_code = False
        self._count = 0
        self._seen: dict[int, tuple[Any, str]] = {}  # Holding an object keeps its id from being used again.

    def __call__(self, thing: Any) -> str:
        if type(thing) in _PLAIN:
            return repr(thing)
        if id(thing) not in self._seen:
            self._count += 1
            if self._count > _MOST_OBJECTS:
                return self._gap("it refers to too many objects")
            self._seen[id(thing)] = thing, f"<itself {self._count}>"  # what a cycle finds
            try:
                text = self._spell(thing)
            except Exception as error:  # A user's object may fail in any way when it is taken apart.
                text = self._gap(f"a {type(thing).__name__} cannot be examined ({error})")
            self._seen[id(thing)] = thing, text
        return self._seen[id(thing)][1]

    def _gap(self, reason: str) -> str:
        self.gaps.append(reason)
        return "?"

    def _spell(self, thing: Any) -> str:
        kind = type(thing)
        if kind in (tuple, list):
            return f"{'' if kind is tuple else 'list'}({self._joined(map(self, thing))})"
        if kind in (set, frozenset):
            return f"{kind.__name__}({self._joined(iter(sorted(map(self, thing))))})"
        if kind in (dict, MappingProxyType):
            return f"dict({self._joined(f'{self(key)}: {self(entry)}' for key, entry in thing.items())})"
        if (
            isinstance(thing, np.generic | np.ndarray)
            and kind.__module__ == "numpy"
            and kind is not np.memmap
        ):
            content = self(thing.tolist()) if thing.dtype.hasobject else thing.tobytes()
            return f"{kind.__name__}({thing.dtype}, {thing.shape}, {_digest(content)})"
        if isinstance(thing, ModuleType):
            return self._module(thing)
        if isinstance(thing, FunctionType | type):
            return self._definition(thing)
        if is_dataclass(thing):
            return self._dataclass(thing)
        return f"{self(kind)}{self(self._parts(thing))}"

    def _joined(self, texts: Iterator[str]) -> str:
        """Long data is shortened, but the project's digests stay in view: pruning the store goes by them."""
        text = ", ".join(texts)
        return text if len(text) <= _LONGEST or "@" in text else f"#{_digest(text)}"

    def _project(self, module: str, name: str) -> str:
        if was_reloaded(module):
            self._gap(f"the code behind {module} was edited and reloaded; restart Python")
        self.imported.add(text := f"{name}@{source_digest(module)}")
        return text

    def _module(self, module: ModuleType) -> str:
        """All of a user's module counts, since a function may hand it on."""
        name = module.__name__
        if in_project(name):
            return self._project(name, name)
        if _is_library(name):
            return name
        self.met_users_code = True
        self.imported.add(text := f"{name}#{_digest(self(_members(vars(module))))}")
        return text

    def _definition(self, thing: Any) -> str:
        # functools.wraps copies __module__, but a function's globals tell where it was really written.
        module = (thing.__module__ if isinstance(thing, type) else thing.__globals__.get("__name__")) or ""
        name, importable = f"{module}.{thing.__qualname__}", _is_at(thing, module, thing.__qualname__)
        if in_project(module) and importable:
            return self._project(module, name)
        if _is_library(module) and (importable or _is_at(thing, thing.__module__, thing.__qualname__)):
            return name
        if isinstance(thing, FunctionType):
            parts = self._function(thing)
        elif _is_library(module) and module != "types" and "<" not in name:
            return name  # a type without a public name, such as that of a method
        else:
            parts = (thing.__bases__, _members(vars(thing)))
        text, self.met_users_code = f"{name}#{_digest(self(parts))}", True
        if importable and module != "__main__":
            self.imported.add(text)
        return text

    def _function(self, function: FunctionType) -> tuple[Any, ...]:
        reading, namespace = bytecode.read(function.__code__), function.__globals__
        used = {name: namespace[name] for name in sorted(reading.global_names) if name in namespace}
        if not self.trusting:
            # `from numpy import loadtxt as get` hides the name, but the object still has it.
            known = (
                entry
                for entry in used.values()
                if isinstance(entry, FunctionType | BuiltinFunctionType | ModuleType)
            )
            names = {entry.__name__.rpartition(".")[2] for entry in known} | reading.attributes
            outside = {
                *filter(_OUTSIDE.fullmatch, names),
                *(_OUTSIDE_BUILTINS & reading.global_names - used.keys()),
            }
            if outside:
                self._gap(
                    f"{function.__qualname__} uses {min(outside)}, and so depends on more than its code"
                )
        modules = []
        for level, module, members in reading.imports:
            full = importlib.util.resolve_name("." * level + module, namespace.get("__package__"))
            if not _is_library(full):
                modules.append(__import__(full, fromlist=members or ["__name__"]))
        defaults = (function.__defaults__, function.__kwdefaults__)
        return reading.steps, defaults, function.__closure__, used, modules, _members(vars(function))

    def _dataclass(self, thing: Any) -> str:
        """Every field, also one that repr hides. A user's instance may have gained other attributes."""
        kind = type(thing)
        entries = {field.name: getattr(thing, field.name) for field in fields(thing)}
        if not in_project(kind.__module__):
            entries |= _without_caches(thing, getattr(thing, "__dict__", {})) or {}
        return f"{self(kind)}({', '.join(f'{name}={self(entry)}' for name, entry in entries.items())})"

    def _parts(self, thing: Any) -> tuple[Any, ...]:
        """What an object is made of: for most, what pickle would keep of it."""
        if isinstance(thing, CellType):
            return (thing.cell_contents,)
        if isinstance(thing, property):
            return thing.fget, thing.fset
        if isinstance(thing, cached_property):
            return (thing.func,)
        if isinstance(thing, staticmethod | classmethod):
            return (thing.__func__,)
        if isinstance(thing, np.vectorize):
            return thing.pyfunc, thing.otypes, thing.excluded, thing.signature
        if _is_library(type(thing).__module__) and "__wrapped__" in getattr(thing, "__dict__", ()):
            # functools.cache and numba's decorators, which pickle by name or with a random identity
            return thing.__wrapped__, getattr(thing, "targetoptions", None)
        reducer: Any = copyreg.dispatch_table.get(type(thing))
        parts = reducer(thing) if reducer else thing.__reduce_ex__(4)
        if not isinstance(parts, str):
            return tuple(
                list(part) if isinstance(part, Iterator) else _without_caches(thing, part) for part in parts
            )
        for home in (getattr(thing, "__module__", None) or "numpy", "scipy.special", "scipy.special._ufuncs"):
            if _is_at(thing, home, parts) and (_is_library(home) or in_project(home)):
                return sys.modules[home], parts
        return (self._gap(f"{parts} is compiled code from outside Python, NumPy and SciPy"),)


def _without_caches(owner: Any, state: Any) -> Any:
    """The attributes of an object, less those that a `cached_property` fills in as it is used."""
    if type(state) is not dict:
        return state
    kind = type(owner)
    return {
        name: entry
        for name, entry in state.items()
        if not isinstance(getattr(kind, str(name), None), cached_property)
    } or None  # as pickle has it
