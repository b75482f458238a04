"""The files of the kernel cache. Each has a checksum, and appears whole or not at all."""

import hashlib
import os
import uuid
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_dir

__all__: list[str] = []

_CHECKSUM_BYTES = 32


class DamagedFile(Exception):
    pass


def kernel_folder() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("gscreen")) / "kernels"


def read_checked(path: Path) -> bytes:
    content = path.read_bytes()
    checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    if hashlib.sha256(payload).digest() != checksum:
        raise DamagedFile(path)
    return payload


def write_checked(path: Path, payload: bytes) -> None:
    partial = path.with_suffix(f".{uuid.uuid4().hex}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(hashlib.sha256(payload).digest() + payload)
        partial.replace(path)
    except OSError:
        with suppress(OSError):
            partial.unlink()
        raise
