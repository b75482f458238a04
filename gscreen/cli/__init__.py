"""The command. `gscreen NAME` is the click command NAME of the module gscreen/cli/NAME.py.

A module is imported only when its command runs, so that `gscreen --help` loads no numerical library.
"""

import ast
import errno
import importlib
import os
import signal
import sys
from pathlib import Path
from typing import Any, NoReturn

import click

from gscreen.cli import manual
from gscreen.display.spelling import spell_what_streams_lack
from gscreen.runs import subprocesses
from gscreen.runs.streams import forgive_standard_error, say
from gscreen.shadowing import require_own_packages
from nrqed.errors import InputError, NumericalError
from nrqed.runtime.garbage import collect_rarely

__all__ = ["main"]

_LONGEST_REFUSAL = 500


def _summaries(pattern: str = "[a-z]*") -> dict[str, str]:
    """The first line of each command's docstring, read without importing its module."""
    return {
        node.name: (ast.get_docstring(node) or "").partition("\n")[0]
        for path in sorted(Path(__file__).parent.glob(f"{pattern}.py"))
        for node in ast.parse(path.read_bytes()).body
        if isinstance(node, ast.FunctionDef) and node.name == path.stem
    }


def _fail(message: str, status: int) -> NoReturn:
    line = " ".join(message.split())
    if status == 2 and len(line) > _LONGEST_REFUSAL:
        # It quotes what was given, and the advice is at the end.
        line = f"{line[: _LONGEST_REFUSAL // 2]}…{line[-_LONGEST_REFUSAL // 2 :]}"
    say(f"gscreen: {line}")
    sys.exit(status)


def _explained(error: OSError) -> str:
    """In words, not as an errno. The caches and our files name themselves, which leaves the output."""
    if error.strerror is None:
        return str(error)
    if error.filename is None and error.errno in (errno.ENOSPC, errno.EFBIG):
        return f"cannot write the output ({error.strerror}); the same command resumes from the stored tasks"
    return f"{error.filename}: {error.strerror}" if error.filename else error.strerror


def _die_of_interrupt() -> None:
    """End at once, by the signal: a normal exit would wait for kernels, which cannot be interrupted."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    say("gscreen: interrupted; the same command resumes from the tasks that were stored")
    sys.stdout.flush()
    signal.raise_signal(signal.SIGINT)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_summaries())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in self.commands:
            return self.commands[cmd_name]
        if not (cmd_name.isalpha() and cmd_name in _summaries(cmd_name)):
            names = self.list_commands(ctx)
            raise click.UsageError(f"no such command {cmd_name!r}; the commands are {', '.join(names)}")
        try:
            require_own_packages(f"gscreen.cli.{cmd_name}")
        except ImportError as error:
            raise InputError(str(error)) from None
        command = getattr(importlib.import_module(f"gscreen.cli.{cmd_name}"), cmd_name)
        command.epilog = manual.pointer(cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_summaries().items()))

    def main(self, *args: Any, **kwargs: Any) -> NoReturn:
        spell_what_streams_lack()
        forgive_standard_error()
        os.environ.setdefault(subprocesses.ACCELERATE_THREADS, "1")
        collect_rarely()
        try:
            sys.exit(super().main(*args, **{**kwargs, "standalone_mode": False}) or 0)
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
            sys.exit(2)
        except click.ClickException as error:
            _fail(error.format_message(), error.exit_code)
        except InputError as error:
            _fail(str(error), 2)
        except NumericalError as error:
            _fail(str(error), 1)
        except OSError as error:
            _fail(_explained(error), 1)
        except (click.Abort, KeyboardInterrupt) as error:
            if isinstance(error.__cause__, EOFError):  # click takes any of these for Ctrl-D.
                _fail(f"a file or a stream ended too soon ({error.__cause__})", 1)
            _die_of_interrupt()
            sys.exit(130)


@click.group("gscreen", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="gscreen")
def main() -> None:
    """The g factor of H-like and Li-like ions, and its QED screening, from first principles.

    Exit status: 0; 1 for a failed check or a run that missed its accuracy; 2 for bad input.
    """
