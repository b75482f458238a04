"""The fingerprint of the project's code, on a small project in a folder."""

import sys
from types import SimpleNamespace

import pytest

from nrqed.runtime import sources

KERNEL = '''"""A module."""
from nrqed.toy import helper as aid

def f(x, scale=0):
    """A function."""
    if x:
        x = aid.g(x, "# no comment")
    return x + 1  # a comment
'''
FILES = {
    "__init__": "from nrqed.toy import kernel, unrelated",
    "kernel": KERNEL,
    "helper": "def g(x, text):\n    from nrqed.toy.deep import C\n    return C * x",
    "deep": "C = 1",
    "unrelated": "D = 1",
}


def forget():
    for function in (
        sources._parsed_files,
        sources.path_of,
        sources._source,
        sources.modules_behind,
        sources.source_digest,
    ):
        function.cache_clear()


@pytest.fixture
def digest(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "_ROOT", tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "nrqed/toy").mkdir(parents=True)

    def after(file="kernel", old="", new=""):
        assert old in FILES[file]
        for name, text in {**FILES, file: FILES[file].replace(old, new)}.items():
            (tmp_path / f"nrqed/toy/{name}.py").write_text(text)
        forget()
        return sources.source_digest("nrqed.toy.kernel")

    yield after
    forget()


@pytest.mark.parametrize(
    "edit",
    [
        ("kernel", "a comment", "another"),
        ("kernel", "A module.", "Other\nwords."),
        ("kernel", '    """A function."""\n', ""),
        ("kernel", "aid.g(x, ", "aid.g(\n    x,  # why\n    "),
        ("deep", "C = 1", "# first\n\nC = 1"),
        ("__init__", ", unrelated", ""),
        ("unrelated", "1", "2"),
    ],
)
def test_words_layout_and_other_modules_do_not_count(digest, edit):
    assert digest(*edit) == digest()


@pytest.mark.parametrize(
    "edit",
    [
        ("kernel", "+ 1", "- 1"),
        ("kernel", "+ 1", "+ 1.0"),
        ("kernel", "+ 1", "+ True"),
        ("kernel", "scale=0", "scale=None"),
        ("kernel", "scale=0", "*, scale=0"),
        ("kernel", "no comment", "a string"),
        ("kernel", "    return", "        return"),
        ("helper", "C * x", "x * C"),
        ("deep", "1", "2"),
    ],
)
def test_all_code_counts_at_any_depth(digest, edit):
    assert digest(*edit) != digest()


def test_an_edited_module_that_is_reloaded_is_noticed(digest, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "nrqed.toy.deep", module := SimpleNamespace(__spec__=object()))
    digest()
    (tmp_path / "nrqed/toy/deep.py").write_text("C = 2")
    assert not sources.was_reloaded("nrqed.toy.kernel")
    module.__spec__ = object()
    assert sources.was_reloaded("nrqed.toy.kernel")


def test_a_file_is_parsed_once_and_again_if_the_cache_is_damaged(digest, tmp_path, monkeypatch):
    first = digest()
    (kept,) = (tmp_path / "cache").rglob("*.parsed")
    with monkeypatch.context() as patch:
        patch.setattr(sources, "_flatten", None)
        assert digest() == first
    kept.write_bytes(kept.read_bytes().replace(b"nrqed.toy.deep", b"nrqed.toy.peed"))
    assert digest() == first
    assert digest("deep", "1", "2") != first
