"""Published energies in eV, for comparison, and what is known of the two-loop Lamb shift."""

from gscreen.literature.published import Published, literature
from gscreen.literature.unchecked import cite
from gscreen.records.kind import LESS

__all__: list[str] = []

# B of 1s, where two loops shift the level by (α/π)² x⁴ B mc². By the powers of x = Zα and of ln x⁻².
TWO_LOOP_SERIES = {
    (0, 0): 0.538941,
    (1, 0): -21.55447,
    (2, 3): -8 / 27,
    (2, 2): -0.640,
    (2, 1): 48.39,
    (2, 0): -81.0,
}
# Above Z = 10, B = a + b √((Z − 10)/c). This is only a curve through what NIST's H-like theory leaves for two loops.
TWO_LOOP_CURVE = (-0.45, -1.8, 82.0)

_NIST = "NIST Atomic Spectra Database; nearly all of its ionisation energies are theory"
_IONISATION = {  # H-like, He-like and Li-like
    6: ("489.99320779(22)", "392.09056(4)", "64.49352(19)"),
    10: ("1362.199256(4)", "1195.8082(4)", "239.0970(19)"),
    14: ("2673.177958(17)", "2437.65805(17)", "523.415(7)"),
    18: ("4426.22407(4)", "4120.66559(22)", "918.375(7)"),
    26: ("9277.6886(3)", "8828.1864(12)", "2045.759(7)"),
    36: ("17936.2405(16)", "17296.424(4)", "4109.083(9)"),
    54: ("41299.892(19)", "40271.73(3)", "9810.37(4)"),
    83: ("104133.4(3)", "102251.8(4)", "25656.9(4)"),
    92: ("131816.2(5)", "129569.9(7)", "32836.5(6)"),
}
_LEVELS, _LINES, _OTHER_LINES = map(cite, ("nist_levels", "heavy_lines", "other_lines"))
_TRANSITIONS = {
    "2p1/2": {
        10: ("15.8888(2)", _LEVELS),
        18: ("31.8672(9)", _LEVELS),
        26: ("48.5997(9)", _LEVELS),
        36: ("71.239(8)", _LEVELS),
        54: ("119.821(8)", _LEVELS),
        92: ("280.645(15)", _LINES),
    },
    "2p3/2": {
        10: ("16.0933(2)", _LEVELS),
        18: ("35.0383(12)", _LEVELS),
        26: ("64.5656(17)", _LEVELS),
        36: ("136.17(4)", _LEVELS),
        54: ("492.174(52)", _OTHER_LINES),
        83: ("2788.139(39)", _LINES),
        92: ("4459.37(21)", _OTHER_LINES),
    },
}

_CAVEATS = {
    "1s": "Above Z = 10, the estimate of two loops rests on NIST's H-like energies, so this is no independent test.",
    "1s2": "Above Z = 10, the estimate of two loops rests on NIST's H-like energies. The rest is an independent test.",
    "1s2 2s": None,
}
_LINES_CAVEAT = "The uncertainty of the measurement was not read in its source."

# By Z and the configuration. That of a transition is the upper level's less the lower one's.
ENERGIES = {
    (Z, configuration): Published(None, {"nist": literature(printed, _NIST)}, caveat)
    for Z, row in _IONISATION.items()
    for (configuration, caveat), printed in zip(_CAVEATS.items(), row, strict=True)
} | {
    (Z, f"1s2 {state}{LESS}1s2 2s"): Published(literature(*entry), {}, _LINES_CAVEAT)
    for state, lines in _TRANSITIONS.items()
    for Z, entry in lines.items()
}
