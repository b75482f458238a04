"""A text for the function and the arguments of a task, which leaves out nothing on which its result could depend.

The project's code is `name@digest`, with the digest of its source, and that of our libraries is its name. The engine's
tasks hold no other, since a user's potential enters them as samples. A user's own task may hold any code. That is
`name#digest`, with the digest of what is in memory now, since a notebook has no source file.
"""

import copyreg
import dis
import hashlib
import re
import sys
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cached_property, lru_cache, reduce
from inspect import CO_GENERATOR, CO_VARARGS, CO_VARKEYWORDS
from types import BuiltinFunctionType, CellType, CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from nrqed.runtime.sources import in_project, source_digest, was_reloaded

__all__: list[str] = []

_LIBRARIES = re.compile(
    r"llvmlite|mpmath|numba|numpy|pandas|periodictable|scipy|sympy|uncertainties|_cython_.*"
)
_SIGNATURE = CO_VARARGS | CO_VARKEYWORDS | CO_GENERATOR
_MOST_OBJECTS = 1_000_000  # about a second's work
_LONGEST = 2000  # characters of a list; a longer one is replaced by its digest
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
# What pickle cannot take apart, and the attributes that make it up.
_MADE_OF: dict[type, tuple[str, ...]] = {
    CellType: ("cell_contents",),
    property: ("fget", "fset"),
    cached_property: ("func",),
    staticmethod: ("__func__",),
    classmethod: ("__func__",),
    np.vectorize: ("pyfunc", "otypes", "excluded", "signature"),
}


def _digest(content: str | bytes) -> str:
    return hashlib.sha256(content if isinstance(content, bytes) else ascii(content).encode()).hexdigest()[:32]


def _is_library(module: str) -> bool:
    if (package := module.partition(".")[0]) not in sys.stdlib_module_names:
        return bool(_LIBRARIES.fullmatch(package))
    file = getattr(sys.modules.get(package), "__file__", None)  # A user's module may have a standard name.
    return file is None or file.startswith((sys.base_prefix, sys.base_exec_prefix))


def _is_at(thing: Any, module: str, name: str) -> bool:
    """Whether an import would find this very object."""
    with suppress(KeyError, AttributeError):
        return reduce(getattr, name.split("."), sys.modules[module]) is thing
    return False


def _members(owner: Any, state: Any) -> Any:
    """An object's attributes, less the bookkeeping and what a `cached_property` fills in as it is used."""
    if type(state) not in (dict, MappingProxyType):
        return list(state) if isinstance(state, Iterator) else state
    cached = (name for name in state if isinstance(getattr(type(owner), str(name), None), cached_property))
    unwanted = {*cached, *(name for name in state if _BOOKKEEPING.fullmatch(str(name)))}
    return {name: entry for name, entry in state.items() if name not in unwanted} or None  # as pickle has it


@lru_cache(maxsize=1024)
def _steps(code: CodeType) -> tuple[tuple[str, Any], ...]:
    """The instructions of a function and of those nested in it. No docstring, comment or layout changes them."""
    bytecode: Any = dis.Bytecode(code)
    kept = [each for each in bytecode if each.opname not in ("NOP", "EXTENDED_ARG")]
    offsets = [each.offset for each in kept]
    handlers = [[bisect_left(offsets, place) for place in entry[:3]] for entry in bytecode.exception_entries]
    counts = (code.co_argcount, code.co_posonlyargcount, code.co_kwonlyargcount, code.co_flags & _SIGNATURE)
    steps: list[tuple[str, Any]] = [("def", (counts, code.co_varnames, handlers, len(kept)))]
    for each in kept:
        operand = code.co_consts[each.arg] if each.opcode in dis.hasconst else each.argval
        operand = bisect_left(offsets, operand) if each.opcode in dis.hasjrel else operand
        steps += _steps(operand) if isinstance(operand, CodeType) else [(each.opname, operand)]
    return tuple(steps)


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
        self._seen: dict[int, tuple[Any, str]] = {}  # Holding an object keeps its id from being used again.

    def __call__(self, thing: Any) -> str:
        if type(thing) in (type(None), type(...), bool, int, float, complex, str, bytes, range):
            return repr(thing)
        if id(thing) not in self._seen:
            if len(self._seen) > _MOST_OBJECTS:
                return self._gap("it refers to too many objects")
            self._seen[id(thing)] = thing, f"<itself {len(self._seen)}>"  # what a cycle finds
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
        if kind in (tuple, list, set, frozenset, dict, MappingProxyType):
            texts = list(map(self, thing.items() if isinstance(thing, Mapping) else thing))
            text = ", ".join(sorted(texts) if kind in (set, frozenset) else texts)
            # The project's digests stay in view: pruning the store goes by them.
            text = text if len(text) <= _LONGEST or "@" in text else f"#{_digest(text)}"
            return f"{'' if kind is tuple else kind.__name__}({text})"
        if kind is np.ndarray or isinstance(thing, np.generic):
            content = self(thing.tolist()) if thing.dtype.hasobject else thing.tobytes()
            return f"{kind.__name__}({thing.dtype}, {thing.shape}, {_digest(content)})"
        if isinstance(thing, ModuleType | FunctionType | type):
            return self._code(thing)
        if is_dataclass(thing):  # Every field, also one that repr hides. A user's may have gained attributes.
            gained = not in_project(kind.__module__) and _members(thing, getattr(thing, "__dict__", None))
            entries = {field.name: getattr(thing, field.name) for field in fields(thing)} | (gained or {})
            return f"{self(kind)}({', '.join(f'{name}={self(entry)}' for name, entry in entries.items())})"
        return f"{self(kind)}{self(self._parts(thing))}"

    def _code(self, thing: Any) -> str:
        if isinstance(thing, ModuleType):  # All of it counts, since a function may hand it on.
            module, name, importable = thing.__name__, thing.__name__, True
        else:  # functools.wraps copies __module__, but a function's globals tell where it was written.
            module = (
                thing.__module__ if isinstance(thing, type) else thing.__globals__.get("__name__")
            ) or ""
            name, importable = f"{module}.{thing.__qualname__}", _is_at(thing, module, thing.__qualname__)
        if in_project(module) and importable:
            if was_reloaded(module):
                self._gap(f"the code behind {module} was edited and reloaded; restart Python")
            self.imported.add(text := f"{name}@{source_digest(module)}")
            return text
        nameless_type = (
            isinstance(thing, type) and module != "types" and "<" not in name
        )  # as that of a method
        if _is_library(module) and (
            importable or nameless_type or _is_at(thing, thing.__module__, thing.__qualname__)
        ):
            return name
        parts = self._function(thing) if isinstance(thing, FunctionType) else getattr(thing, "__bases__", ())
        members = sorted((_members(thing, vars(thing)) or {}).items())
        text, self.met_users_code = f"{name}#{_digest(self((parts, members)))}", True
        if importable and module != "__main__":
            self.imported.add(text)
        return text

    def _function(self, function: FunctionType) -> tuple[Any, ...]:
        steps, namespace = _steps(function.__code__), function.__globals__
        loaded = {operand for step, operand in steps if step in ("LOAD_GLOBAL", "LOAD_NAME")}
        used = {name: namespace[name] for name in sorted(loaded & namespace.keys())}
        # `from numpy import loadtxt as get` hides the name, but the object still has it.
        named = (
            each
            for each in used.values()
            if isinstance(each, FunctionType | BuiltinFunctionType | ModuleType)
        )
        names = {each.__name__.rpartition(".")[2] for each in named}
        names |= {operand for step, operand in steps if step.endswith(("_ATTR", "_METHOD", "_FROM"))}
        outside = {*filter(_OUTSIDE.fullmatch, names), *(_OUTSIDE_BUILTINS & loaded - used.keys())}
        if outside and not self.trusting:
            self._gap(f"{function.__qualname__} uses {min(outside)}, and so depends on more than its code")
        modules = [  # An import's level and names are the two constants before it.
            __import__(module, namespace, None, members or ["__name__"], level)
            for (_, level), (_, members), (step, module) in zip(steps, steps[1:], steps[2:], strict=False)
            if step == "IMPORT_NAME" and (level or not _is_library(module))
        ]
        return steps, function.__defaults__, function.__kwdefaults__, function.__closure__, used, modules

    def _parts(self, thing: Any) -> tuple[Any, ...]:
        """What an object is made of: for most, what pickle would keep of it."""
        for kind, attributes in _MADE_OF.items():
            if isinstance(thing, kind):
                return tuple(getattr(thing, name) for name in attributes)
        if _is_library(type(thing).__module__) and "__wrapped__" in getattr(thing, "__dict__", ()):
            return thing.__wrapped__, getattr(thing, "targetoptions", None)  # functools.cache, and numba
        reducer: Any = copyreg.dispatch_table.get(type(thing))
        if not isinstance(parts := reducer(thing) if reducer else thing.__reduce_ex__(4), str):
            return tuple(_members(thing, part) for part in parts)
        for home in (getattr(thing, "__module__", None) or "numpy", "scipy.special", "scipy.special._ufuncs"):
            if _is_at(thing, home, parts) and (_is_library(home) or in_project(home)):
                return sys.modules[home], parts
        return (self._gap(f"{parts} is compiled code from outside Python, NumPy and SciPy"),)
