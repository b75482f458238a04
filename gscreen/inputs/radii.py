"""Default root-mean-square charge radii of nuclei, in fm."""

from periodictable import elements

from gscreen.inputs.ions import Ion
from gscreen.literature.published import literature
from gscreen.records import Quantity
from nrqed.errors import InputError

__all__: list[str] = []

_ANGELI = "Angeli and Marinova, At. Data Nucl. Data Tables 99, 69 (2013)"
# The first isotope of an element here is its default.
_MEASURED = {
    (1, 1): literature("0.8414(19)", "CODATA 2018"),
    (1, 2): literature("2.12799(74)", "CODATA 2018"),
} | {
    nucleus: literature(radius, _ANGELI)
    for nucleus, radius in {
        (2, 4): "1.6755(28)",
        (3, 7): "2.444(42)",
        (4, 9): "2.519(12)",
        (6, 12): "2.4702(22)",
        (8, 16): "2.6991(52)",
        (10, 20): "3.0055(21)",
        (12, 24): "3.0570(16)",
        (14, 28): "3.1224(24)",
        (18, 40): "3.4274(26)",
        (20, 40): "3.4776(19)",
        (20, 48): "3.4771(20)",
        (24, 52): "3.6452(42)",
        (32, 74): "4.0742(12)",
        (40, 90): "4.2694(10)",
        (50, 118): "4.6393(19)",
        (54, 132): "4.7859(48)",
        (70, 174): "5.3108(60)",
        (82, 208): "5.5012(13)",
        (92, 238): "5.8571(33)",
    }.items()
}


def mass_number(ion: Ion) -> int:
    """The ion's own; else that of a listed radius, of the commonest isotope, or of the longest-lived one."""
    if int(ion.Z) != ion.Z:
        raise InputError(f"Z = {ion.Z:g} is no element and has no default radius; give the radius")
    element = elements[int(ion.Z)]
    listed = next((A for Z, A in _MEASURED if Z == ion.Z), None)
    commonest = max(element.isotopes, key=lambda A: (element[A].abundance or 0, -abs(A - element.mass)))
    return ion.mass_number or listed or commonest


def default_radius(ion: Ion) -> Quantity:
    """The measured radius where one is listed, else the estimate 0.836 A^(1/3) + 0.570 fm."""
    A = mass_number(ion)
    if (ion.Z, A) in _MEASURED:
        return _MEASURED[int(ion.Z), A]
    if A <= 9:
        raise InputError(f"no radius is listed for {ion}, and the estimate needs A > 9; give the radius")
    # The actinides are deformed: the measured radius of ²³⁸U lies 0.1 fm above the formula.
    uncertainty = 0.1 if ion.Z >= 89 else 0.05
    return Quantity(0.836 * A ** (1 / 3) + 0.570, uncertainty, "estimate", f"0.836 A^(1/3) + 0.570, A = {A}")
