"""Runs as a user meets them: killed, interrupted, side by side, and on a store that is in trouble."""

import os
import signal
from contextlib import suppress

import locket
import pytest

pty, resource = (pytest.importorskip(name, reason="needs POSIX") for name in ("pty", "resource"))

NO_BYTECODE = {"PYTHONDONTWRITEBYTECODE": "1"}


def test_serial_parallel_and_resumed_runs_give_the_same_bits(lab):
    assert lab.run("--workers", 1)[0] == lab.expected()
    assert lab.run("--workers", 4, "--fresh")[0] == lab.expected()
    assert len(lab.begun()) == 24
    out, err = lab.run()
    assert out == lab.expected()
    assert len(lab.begun()) == 24
    assert err.startswith("toy: 12/12 tasks, 12 from the store")


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_run_resumes_and_leaves_no_worker(lab, stop):
    """Five tasks finish at once. The next two would take an hour, so Ctrl-C must not wait for them."""
    process = lab.start("--workers", 2, "--seconds", 3600, env={"TOY_QUICK": "5"})
    lab.wait_for(lambda: len(lab.begun()) == 7)
    process.send_signal(stop)
    out, err = lab.finish(process, -stop)
    assert not out
    assert ("interrupted" in err) == (stop == signal.SIGINT)
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)

    assert lab.run("--seconds", 3600, env={"TOY_QUICK": "12"})[0] == lab.expected()
    assert sorted(task for task, _ in lab.begun()[7:]) == list(range(5, 12))


def test_two_runs_share_one_store(lab):
    runs = [lab.start("--tasks", 60, "--seconds", 0.03, "--workers", 2) for _ in range(2)]
    for process in runs:
        out, err = lab.finish(process)
        assert out == lab.expected(60)
        assert "gscreen:" not in err
    assert [path.suffix for path in lab.store.glob("*/*/*")] == [".npz"] * 60


def test_damaged_files_are_named_and_computed_again(lab):
    lab.run()
    cut, flipped, empty, swapped, other, *_ = lab.stored()
    cut.write_bytes(cut.read_bytes()[:-100])
    data = bytearray(flipped.read_bytes())
    data[len(data) // 2] ^= 1
    flipped.write_bytes(data)
    empty.write_bytes(b"")
    swapped.write_bytes(other.read_bytes())
    out, err = lab.run()
    assert out == lab.expected()
    assert all(f"{path} is damaged" in err for path in (cut, flipped, empty, swapped))
    assert len(lab.begun()) == 16
    assert "damaged" not in lab.run()[1]


def test_an_unwritable_store_is_reported_once_and_the_result_is_printed(lab):
    lab.store.write_text("a file, where not even root can make a folder")
    out, err = lab.run()
    assert out == lab.expected()
    assert err.count(f"cannot write to the store {lab.store}") == 1


def test_a_full_store_is_reported_and_keeps_no_half_file(lab):
    """A limit on the size of files makes each write fail part-way, as a full disk does."""
    out, err = lab.run(setup=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)), env=NO_BYTECODE)
    assert out == lab.expected()
    assert err.count("cannot write to the store") == 1
    assert not list(lab.store.glob("*/*/*"))


def test_a_non_finite_number_stops_the_run_and_is_not_stored(lab):
    out, err = lab.run("--function", "not_finite", status=1)
    assert not out
    assert "non-finite 'terms'" in err
    assert not lab.stored()


def compile_toy(lab, **settings):
    out, err = lab.run("--function", "compiled", "--tasks", 4, "--fresh", **settings)
    assert out == (14.0).hex()
    return err


def test_a_kernel_is_compiled_once_and_again_if_its_file_is_damaged(lab):
    assert compile_toy(lab).count("being compiled") == 1
    (path,) = lab.folder.rglob("*.kernel")
    whole = path.read_bytes()
    for content in (b"", whole[:1000] + bytes([whole[1000] ^ 1]) + whole[1001:]):
        path.write_bytes(content)
        assert f"gscreen: {path} is damaged" in compile_toy(lab)
    assert "gscreen:" not in compile_toy(lab)


def test_a_full_kernel_cache_is_reported_and_keeps_no_half_file(lab):
    err = compile_toy(
        lab, setup=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)), env=NO_BYTECODE
    )
    assert err.count("gscreen: cannot write to the kernel cache") == 1
    assert {path.name for path in lab.folder.glob("numba/kernels/*/*")} - {"sources.parsed"} == {
        "compiler.lock"
    }


@pytest.mark.slow
def test_an_unwritable_kernel_cache_is_reported_and_no_other_is_used(lab):
    (lab.folder / "numba").write_text("a file, where not even root can make a folder")
    for _ in range(2):
        err = compile_toy(lab)
        assert (err.count("being compiled"), err.count("cannot write to the kernel cache")) == (1, 1)


@pytest.mark.slow
def test_a_held_lock_is_named_and_then_passed_over(lab):
    compile_toy(lab)
    (kernel,) = lab.folder.rglob("*.kernel")
    with locket.lock_file(str(lock := kernel.with_name("compiler.lock"))):
        assert "gscreen:" not in compile_toy(lab)  # Loading needs no lock.
        kernel.unlink()
        err = compile_toy(lab, env={"TOY_PATIENCE": "0.1"})
    assert f"another process has held {lock} for 0.1 s; compiling without it" in err
    assert err.count("being compiled") == 1


def test_waiting_for_another_compiler_is_announced_as_compilation(lab):
    compile_toy(lab)
    (kernel,) = lab.folder.rglob("*.kernel")
    with locket.lock_file(str(kernel.with_name("compiler.lock"))):
        kernel.rename(aside := lab.folder / "aside")
        process = lab.start("--function", "compiled", "--tasks", 4, "--fresh")
        assert "the kernels are being compiled, which takes" in process.stderr.readline()
        aside.rename(kernel)
    out, err = lab.finish(process)
    assert (out, "gscreen:" in err) == ((14.0).hex(), False)


@pytest.mark.parametrize(
    "damage",
    [
        "import sys; sys.modules['numba.core.compiler_lock'] = None",
        "del numba.core.compiler.CompileResult._reduce",
        pytest.param("del numba.core.codegen.CPUCodegen.magic_tuple", marks=pytest.mark.slow),
    ],
)
def test_without_numbas_private_names_a_kernel_is_compiled_with_a_warning(lab, damage):
    # numba's own modules import those names too, so it compiles something first.
    first = "import numba.core.codegen; numba.njit(lambda: 0)()"
    script = f"{first}; {damage}; from toy_kernel import square; print(square(3.0), len(square.signatures))"
    out, err = lab.finish(lab.python("-c", script))
    assert (out, err.count("the kernel cache does not work with numba")) == ("9.0 1", 1)
    assert not list(lab.folder.rglob("*.kernel"))


def unread_pipe():
    reading, writing = os.pipe()
    os.dup2(writing, 2)
    os.close(reading)


BROKEN_STANDARD_ERRORS = {
    "closed": lambda: os.close(2),
    "read-only": lambda: os.dup2(os.open(os.devnull, os.O_RDONLY), 2),
    "a pipe that nobody reads": unread_pipe,
}


@pytest.mark.parametrize("setup", BROKEN_STANDARD_ERRORS.values(), ids=BROKEN_STANDARD_ERRORS)
def test_a_broken_standard_error_costs_no_result_and_changes_no_status(lab, setup):
    lab.store.write_text("a file, so that there is a notice besides the progress")
    assert lab.run(setup=setup)[0] == lab.expected()
    assert lab.run("--workers", 0, setup=setup, status=2)[0] == ""


@pytest.mark.parametrize("damage", ["sys.stderr = None", "sys.stderr.close()"])
def test_a_script_without_standard_error_gets_its_result(lab, damage):
    run = "with gscreen.Run(store=False, progress=True) as run: x = run.submit(dict, x=7).result()['x']"
    assert lab.finish(lab.python("-c", f"import sys, gscreen; {damage}\n{run}\nprint(x)"))[0] == "7"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_output_to_a_full_disk_is_explained(lab):
    with open("/dev/full", "w") as full:
        process = lab.start(stdout=full)
    assert "gscreen: cannot write the output (No space left on device)" in process.communicate()[1]
    assert process.returncode != 0


def test_a_file_that_ends_too_soon_is_no_interruption(lab):
    assert "ended too soon" in lab.run("--function", "truncated", status=1)[1]


def test_a_terminal_gets_a_bar(lab):
    screen, terminal = pty.openpty()
    process = lab.start("--seconds", 0.05, stderr=terminal, env={"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    with suppress(OSError), open(screen, "rb", buffering=0) as stream:
        while chunk := stream.read(4096):
            shown += chunk
    assert process.communicate()[0].strip() == lab.expected()
    assert "━" in shown.decode()
    assert "toy: 12/12 tasks" in shown.decode()
