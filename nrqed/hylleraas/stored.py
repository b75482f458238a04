"""A state as plain arrays, and as a file: a NumPy .npz archive of format 1. Nothing is pickled.

The archive holds its own basis, so it does not depend on the exponents or the sectors of the release that reads it.
The kernels check no bounds, so everything that they index with is checked here.
"""

import io
import os
import uuid
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from nrqed.errors import InputError
from nrqed.hylleraas.basis import Basis, Sector, nest
from nrqed.hylleraas.contraction import Wave
from nrqed.hylleraas.eigenstates import States
from nrqed.hylleraas.lanes import WIDTH
from nrqed.hylleraas.levels import HIGHEST_Z, LOWEST_ORDER, Level, level_named
from nrqed.hylleraas.operators import Hamiltonian
from nrqed.hylleraas.sequence import last_orders

__all__: list[str] = []

FORMAT = 1
Arrays = dict[str, np.ndarray]
File = str | os.PathLike[str]

_MARK = "gscreen_hylleraas_format"
_COLUMN = "sequence_"
_RESULTS = ("size", "energy", "delta", "delta_direct", "q3", "virial")
_NO_CARRIER = -1
_EXPONENT_RANGE = (1e-2, 1e3)  # of α/Z
# All that NumPy and zipfile raise for a damaged archive.
_DAMAGE = (ValueError, EOFError, OSError, RuntimeError, MemoryError, zipfile.BadZipFile, zlib.error)


def to_arrays(wave: Wave, sequence: pd.DataFrame) -> Arrays:
    """The functions are listed sector by sector. `coefficients` is [function, high or low part, basis]."""
    sectors = wave.basis.sectors
    entries = {
        _MARK: FORMAT,
        "state": wave.basis.level.configuration,
        "Z": float(wave.hamiltonian.charge),
        "electron_over_nuclear_mass": float(wave.hamiltonian.recoil),
        "sector_sizes": [len(sector.monomials) for sector in sectors],
        "exponents": [sector.exponents for sector in sectors],
        "spins": [sector.spin for sector in sectors],
        "carriers": [_NO_CARRIER if sector.carrier is None else sector.carrier for sector in sectors],
        "powers": np.concatenate([sector.monomials for sector in sectors]).astype(np.int8),
        "orders": np.concatenate([sector.orders for sector in sectors]).astype(np.int8),
        "coefficients": wave.states.vectors[np.concatenate(wave.basis.positions), :, : len(sequence)],
        **{f"{_COLUMN}{name}": column for name, column in sequence.items()},
    }
    return {name: np.asarray(entry) for name, entry in entries.items()}


def _entry(arrays: Mapping[str, Any], name: str, kind: type, *shape: int | None) -> Any:
    """An array of that kind and shape, where None is any length."""
    if name not in arrays:
        raise InputError(f"it lacks {name!r}")
    array = np.asarray(arrays[name])
    fits = array.ndim == len(shape) and all(n in (None, m) for n, m in zip(shape, array.shape, strict=True))
    _require(fits and array.dtype.kind in {int: "iu", float: "f", str: "U"}[kind], name)
    _require(kind is not float or (array.dtype.itemsize == 8 and np.isfinite(array).all()), name)
    return np.array(array, kind, order="C") if shape else array.item()


def _require(condition: Any, name: str) -> None:
    if not condition:
        raise InputError(f"its {name!r} is not as it was saved")


def _basis(arrays: Mapping[str, Any], level: Level, Z: float) -> Basis:
    sizes, powers = _entry(arrays, "sector_sizes", int, None), _entry(arrays, "powers", int, None, 6)
    orders = _entry(arrays, "orders", int, len(powers))
    exponents = _entry(arrays, "exponents", float, len(sizes), 3)
    spins, carriers = (_entry(arrays, name, int, len(sizes)) for name in ("spins", "carriers"))
    _require(len(sizes) and sizes.min() > 0 and sum(sizes.tolist()) == len(powers), "sector_sizes")
    _require(orders.min() >= 0 and LOWEST_ORDER <= orders.max() <= level.highest_order, "orders")
    _require(
        0 <= powers.min() <= powers.max() <= orders.max() and (powers.sum(axis=1) <= orders).all(), "powers"
    )
    _require(level.electrons == 3 or not powers[:, 2:5].any(), "powers")
    _require(np.isin(spins, {0: [1], 1: [1, 2], 2: [3]}[level.unpaired]).all(), "spins")
    _require(np.isin(carriers, range(3) if level.angular_momentum else _NO_CARRIER).all(), "carriers")
    _require((np.clip(exponents / Z, *_EXPONENT_RANGE) == exponents / Z).all(), "exponents")
    ends = np.cumsum(sizes)[:-1]
    vectors = [None if carrier == _NO_CARRIER else carrier for carrier in carriers.tolist()]
    columns = zip(
        np.split(powers, ends), np.split(orders, ends), exponents, spins.tolist(), vectors, strict=True
    )
    return nest([Sector(*column) for column in columns], level)


def from_arrays(arrays: Mapping[str, Any]) -> tuple[Wave, pd.DataFrame]:
    """The inverse of `to_arrays`. Arrays that a later release may add are passed over."""
    if _MARK not in arrays:
        raise InputError("it is not a saved Hylleraas state")
    if (version := _entry(arrays, _MARK, int)) != FORMAT:
        raise InputError(f"this release reads states of format {FORMAT}, not {version}")
    level, Z = level_named(_entry(arrays, "state", str)), _entry(arrays, "Z", float)
    recoil = _entry(arrays, "electron_over_nuclear_mass", float)
    _require(level.lowest_Z <= Z <= HIGHEST_Z, "Z")
    _require(0 <= recoil < 1, "electron_over_nuclear_mass")
    basis = _basis(arrays, level, Z)
    orders = last_orders(basis)
    names = [name.removeprefix(_COLUMN) for name in arrays if name.startswith(_COLUMN)]
    columns = {
        name: _entry(arrays, _COLUMN + name, int if name == "size" else float, len(orders))
        for name in dict.fromkeys([*names, *_RESULTS])
    }
    lanes = np.minimum(np.arange(WIDTH), len(orders) - 1)
    coefficients = _entry(arrays, "coefficients", float, basis.size(), 2, len(orders))
    vectors = np.zeros((basis.size(), 2, WIDTH))
    vectors[np.concatenate(basis.positions)] = coefficients[..., lanes]
    wave = Wave(basis, Hamiltonian(Z, recoil=recoil), States(columns["energy"][lanes], vectors))
    return wave, pd.DataFrame(columns, index=pd.Index(orders, name="order"))


def write(file: File, arrays: Arrays) -> None:
    """Write beside the final name, then rename: an interrupted run leaves the old file whole."""
    path = Path(file).expanduser()
    partial = path.parent / f"{uuid.uuid4().hex}.partial"
    try:
        with partial.open("wb") as stream:
            np.savez_compressed(stream, **arrays)  # type: ignore[arg-type]  # None is named allow_pickle.
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if partial.exists():
            partial.unlink()


def read(file: File) -> tuple[Wave, pd.DataFrame]:
    try:
        content = Path(file).expanduser().read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file} ({error.strerror})") from None
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # Reading a member whole checks its CRC.
            members = {name: io.BytesIO(archive.read(name)) for name in archive.namelist()}
        arrays = {
            name.removesuffix(".npy"): np.lib.format.read_array(member, allow_pickle=False)
            for name, member in members.items()
            if name.endswith(".npy")
        }
    except _DAMAGE:
        raise InputError(f"cannot load {file}: it is damaged, or is not a saved Hylleraas state") from None
    try:
        return from_arrays(arrays)
    except InputError as error:
        raise InputError(f"cannot load {file}: {error}") from None
