"""Records as text, in the paper's units."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from gscreen.records import Quantity, Record
from gscreen.records.notation import concise
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []


class Row(NamedTuple):
    meaning: str
    unit: str = ""


PPM = "1e-6"
TITLES = {
    "screening": "self-energy screening of the g factor",
    "hydrogenic": "one electron",
    "fermi": "nonrelativistic ground state, atomic units",
    "qed": "QED screening of the g factor",
}
ROWS = {
    "po": Row("perturbed orbitals", PPM),
    "vrzee": Row("Zeeman vertex", PPM),
    "vrscr": Row("screened vertex", PPM),
    "d_zee": Row("derivative of the Zeeman vertex", PPM),
    "d_scr": Row("derivative of the screened vertex", PPM),
    "dd_se": Row("second derivative of the self-energy", PPM),
    "dver": Row("double vertex", PPM),
    "total": Row("sum of the above", PPM),
    "G": Row("total / (α² Zα)"),
    "one_photon": Row("one-photon exchange correction to g", PPM),
    "F_se": Row("self-energy, ΔE = (α/π) (Zα)⁴ F/n³"),
    "g_dirac": Row("Dirac g factor"),
    "g_se": Row("self-energy correction to g, with α/π", PPM),
    "g_uehling": Row("Uehling correction to g", PPM),
    "energy": Row("energy"),
    "delta": Row("⟨Σ δ³(r)⟩_F"),
    "q3": Row("⟨Σ Q⁽³⁾⟩_F"),
    "se_point": Row("self-energy, point nucleus", PPM),
    "se_fns": Row("self-energy, finite nuclear size", PPM),
    "vp": Row("vacuum polarisation", PPM),
    "higher_order": Row("order 1/Z² and higher", PPM),
    "H0": Row("remainder H⁽⁰⁾"),
    "H1": Row("remainder H⁽¹⁾"),
    "se_fns_scaled": Row("the one-electron finite-size shift times c1/Z", PPM),
    "vp_uehling": Row("Uehling part of vp", PPM),
    "vp_remainder": Row("Wichmann–Kroll and magnetic-loop part of vp", PPM),
    "second_order_h1": Row("order 1/Z², from H1", PPM),
    "second_order_h0": Row("order 1/Z², from H0", PPM),
    "beyond_second_order": Row("order 1/Z³ and higher", PPM),
}


def in_unit(quantity: Quantity, unit: str = "") -> str:
    """A quantity as 1.234(5), in a unit such as "1e-6"."""
    scale = float(unit or 1)
    return concise(quantity.value / scale, quantity.uncertainty / scale)


def columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """Indented lines of left-aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    padded = ([cell.ljust(n) for cell, n in zip(row, widths, strict=True) if n] for row in rows)
    return [("  " + "  ".join(cells)).rstrip() for cells in padded]


def align_points(numbers: Sequence[str]) -> list[str]:
    """Pad numbers on the left so that their decimal points line up."""
    whole = [len(number.partition("(")[0].partition(".")[0]) for number in numbers]
    return [" " * (max(whole) - digits) + number for number, digits in zip(numbers, whole, strict=True)]


def _settings(inputs: dict[str, Any]) -> list[str]:
    phrases = {
        "state": "{} state",
        "nucleus": "{} nucleus",
        "gauge": "{} gauge",
        "precision": "{} precision",
    }
    settings = [phrase.format(inputs[name]) for name, phrase in phrases.items() if name in inputs]
    if inputs.get("alpha_inverse", ALPHA_INVERSE) != ALPHA_INVERSE:
        settings.append(f"1/α = {inputs['alpha_inverse']}")
    lines = [", ".join(settings)] if settings else []
    if radius := inputs.get("radius_fm"):
        origin = ": ".join(radius[name] for name in ("source", "citation") if name in radius)
        lines.append(f"rms radius {concise(radius['value'], radius['uncertainty'])} fm ({origin})")
    return lines


def render(record: Record) -> str:
    """A heading, the settings, and a line for each result. A result that was not computed says so."""
    layout = {key: ROWS.get(key, Row("")) for key in record.results}
    numbers = align_points([in_unit(result, layout[key].unit) for key, result in record.results.items()])
    rows = []
    for (key, result), number in zip(record.results.items(), numbers, strict=True):
        meaning, unit = layout[key]
        if result.source != "computed":
            meaning += f" [{': '.join(filter(None, [result.source, result.citation]))}]"
        rows.append([key, number, unit and f"× {unit}", meaning])
    heading = f"{record.ion} (Z = {record.Z:g}): {TITLES.get(record.command, record.command)}"
    return "\n".join([heading, *_settings(record.inputs), *columns(rows)])
