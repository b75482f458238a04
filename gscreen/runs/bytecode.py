"""What a function does and which names it uses, read from its compiled code: a notebook has no source file."""

import dis
import inspect
from bisect import bisect_left
from functools import lru_cache
from types import CodeType
from typing import Any, NamedTuple

__all__: list[str] = []

_PADDING = ("NOP", "EXTENDED_ARG")  # They come and go with the numbers of lines and of constants.
_SIGNATURE_FLAGS = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS | inspect.CO_GENERATOR


class CodeUses(NamedTuple):
    """Of a function and all those nested in it.

    steps: its signature and its instructions, without line numbers. A docstring is in no instruction.
    imports: (level, module, names) of each import statement.
    """

    steps: tuple[Any, ...]
    global_names: frozenset[str]
    attributes: frozenset[str]
    imports: tuple[tuple[int, str, tuple[str, ...]], ...]


@lru_cache(maxsize=1024)
def read(code: CodeType) -> CodeUses:
    bytecode = dis.Bytecode(code)
    instructions = [each for each in bytecode if each.opname not in _PADDING]
    offsets = [each.offset for each in instructions]
    steps: list[Any] = []
    global_names, attributes, imports = set(), set(), []
    for index, each in enumerate(instructions):
        operand = each.argval
        if each.opcode in dis.hasconst:
            operand = code.co_consts[each.arg or 0]
        elif each.opcode in dis.hasjrel or each.opcode in dis.hasjabs:
            operand = bisect_left(offsets, operand)
        elif each.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            global_names.add(operand)
        elif each.opname == "IMPORT_NAME":
            level, names = (before.argval for before in instructions[index - 2 : index])
            imports.append((level, operand, names or ()))
        elif each.opcode in dis.hasname:
            attributes.add(operand)
        if isinstance(operand, CodeType):
            nested = read(operand)
            global_names |= nested.global_names
            attributes |= nested.attributes
            imports += nested.imports
            operand = nested.steps
        steps.append((each.opname, operand))
    handlers = tuple(
        tuple(bisect_left(offsets, place) for place in (entry.start, entry.end, entry.target))
        for entry in bytecode.exception_entries  # type: ignore[attr-defined]
    )
    counts = (code.co_argcount, code.co_posonlyargcount, code.co_kwonlyargcount)
    signature = (counts, code.co_varnames, code.co_flags & _SIGNATURE_FLAGS)
    return CodeUses(
        (signature, *steps, handlers), frozenset(global_names), frozenset(attributes), tuple(imports)
    )
