"""Published values, with their citations, in plain units. They are for comparison, or labelled inputs.

A value that was printed without an uncertainty gets half a unit of its last digit.
"""

from decimal import Decimal
from typing import Any, NamedTuple

from gscreen.records import Quantity
from gscreen.records.notation import parse_concise
from nrqed.choices import SCREENING_COLUMNS

__all__: list[str] = []

PAPER = "Yerokhin, Pachucki, Puchalski, Keitel and Harman, Phys. Rev. A 102, 022815 (2020)"
_SHABAEV = "Shabaev, Tupitsyn and Yerokhin, Phys. Rev. A 88, 012513 (2013)"
_COMPILATION = "Table 1 of Glazov et al., Atoms 11, 119 (2023)"
LAST_DIGIT = "last_printed_digit"  # the budget of a value that was printed without an uncertainty


class Published(NamedTuple):
    """The totals of one ion in print, with each theory under its year or name. Uncertainties add in quadrature."""

    measured: Quantity | None
    theories: dict[Any, Quantity]
    caveat: str | None = None


def literature(printed: str, citation: str, power: int = 0) -> Quantity:
    """A value as it was printed, in units of 10^power."""
    value, uncertainty = parse_concise(f"{printed}e{power}")
    if uncertainty is not None:
        return Quantity(value, uncertainty, "literature", citation)
    rounding = float(Decimal("0.5").scaleb(int(Decimal(printed).as_tuple().exponent) + power))
    return Quantity(value, rounding, "literature", citation, {LAST_DIGIT: rounding})


def _table(text: str, citations: dict[str, str], power: int = 0) -> dict[int, dict[str, Quantity]]:
    """Rows that start with Z, as table[Z][column]. A dot marks an empty cell."""
    return {
        int(Z): {
            column: literature(cell, citation, power)
            for (column, citation), cell in zip(citations.items(), cells, strict=True)
            if cell != "."
        }
        for Z, *cells in map(str.split, text.strip().splitlines())
    }


# The Fermi matrix element of the δ function, in atomic units.
TABLE_I = _table(
    """
     3  0.231249661(10)
     4  0.994525337(20)
     5  2.50485326(15)
     6  4.99856710(10)
     7  8.71379395(8)
     8  13.88904688(8)
     9  20.7629607(2)
    10  29.5742182(2)
    11  40.5615237(2)
    12  53.9635930(8)
    13  70.0191476(2)
    14  88.9669130(2)
    """,
    {"delta": f"Table I of {PAPER}"},
)

# The self-energy screening, for a point nucleus.
TABLE_II = _table(
    """
     6  1.3974(2)   -1.4021(2)   -6.2588(1)   17.1449(5)  13.3450(2)  -13.9006(1)  -10.4237(3)  -0.0979(7)
     8  1.8551(2)   -1.8651(2)   -7.8317(1)   21.1762(2)  16.5302(2)  -17.2682(1)  -12.7307(2)  -0.1341(5)
    10  2.3088(3)   -2.3259(2)   -9.2930(2)   24.8517(1)  19.4483(2)  -20.3670(1)  -14.7945(2)  -0.1715(5)
    12  2.7588(3)   -2.7851(2)   -10.6671(1)  28.2509(1)  22.1588(1)  -23.2561(1)  -16.6711(5)  -0.2109(7)
    14  3.2055(3)   -3.2431(2)   -11.9695(1)  31.4263(1)  24.7013(2)  -25.9750(1)  -18.3974(4)  -0.2520(6)
    18  4.0917(2)   -4.1584(2)   -14.4012(1)  37.2484     29.3892(2)  -31.0088(1)  -21.4996(6)  -0.3388(7)
    20  4.5325(2)   -4.6170(2)   -15.5459(2)  39.9462(1)  31.5731(2)  -33.3620(1)  -22.9113(4)  -0.3844(6)
    24  5.4126(1)   -5.5391(2)   -17.7206(1)  45.0071(1)  35.6896(1)  -37.8097(2)  -25.5197(2)  -0.4797(4)
    32  7.1871(1)   -7.4256(1)   -21.7175(3)  54.1335     43.1770(1)  -45.9303(2)  -30.1107(1)  -0.6864(4)
    40  9.0175(1)   -9.4104(2)   -25.3893(3)  62.3769     50.0049(3)  -53.3559(2)  -34.1613     -0.9177(5)
    54  12.4894(1)  -13.2895(1)  -31.3949(2)  75.6765     61.1161(3)  -65.4552(3)  -40.5563     -1.4139(5)
    70  17.1547(1)  -18.7634(1)  -38.1666(3)  90.3570(2)  73.4067(4)  -78.8834(4)  -47.3792     -2.2741(7)
    82  21.3885(2)  -24.0242(1)  -43.6095(4)  101.7123    82.8012(4)  -89.2703(5)  -52.3435     -3.3455(8)
    92  25.5694(2)  -29.5452(2)  -48.6985(4)  111.8057    90.9525(3)  -98.4813(5)  -56.3789     -4.7763(8)
    """,
    dict.fromkeys([*SCREENING_COLUMNS, "total"], f"Table II of {PAPER}"),
    power=-6,
)

# The QED screening. The last two columns are earlier totals.
TABLE_III = _table(
    """
     6  -0.0979(7)  .           0.0005      0.0091(1)   -0.0883(7)   .            .
     8  -0.1341(5)  .           0.0012      0.0092(2)   -0.1237(5)   .            .
    10  -0.1715(5)  .           0.0023      0.0093(3)   -0.1600(6)   .            .
    12  -0.2109(7)  .           0.0038      0.0094(4)   -0.1976(8)   .            .
    14  -0.2520(6)  .           0.0060      0.0096(6)   -0.2364(8)   -0.2415(21)  -0.236(5)
    18  -0.3388(7)  .           0.0125      0.0098(9)   -0.3165(11)  .            .
    20  -0.3844(6)  .           0.0169      0.0100(11)  -0.3575(12)  .            -0.370(7)
    24  -0.4797(4)  .           0.0288      0.0102(15)  -0.4407(16)  .            .
    32  -0.6864(4)  0.0001      0.0669(2)   0.0107(25)  -0.6087(25)  .            .
    40  -0.9177(5)  0.0003(1)   0.1306(6)   0.0110(36)  -0.7758(37)  .            .
    54  -1.4139(5)  0.0020(5)   0.3355(36)  0.0117(57)  -1.0647(68)  .            .
    70  -2.2741(7)  0.0133(33)  0.827(16)   0.0126(84)  -1.422(19)   .            .
    82  -3.3455(8)  0.050(12)   1.545(40)   0.014(10)   -1.737(43)   .            -1.91(4)
    92  -4.7763(8)  0.158(40)   2.573(77)   0.014(11)   -2.030(87)   .            -2.18(6)
    """,
    {
        "se_point": f"Table III of {PAPER}",
        "se_fns": f"Table III of {PAPER}",
        "vp": f"Cakir et al. (2020), as in Table III of {PAPER}",
        "higher_order": f"Table III of {PAPER}",
        "total": f"Table III of {PAPER}",
        "total_2019": f"Glazov et al. (2019), as in Table III of {PAPER}",
        "total_2014": f"Volotka et al. (2014), as in Table III of {PAPER}",
    },
    power=-6,
)

EARLIER_TOTALS = {"total_2019": "Glazov et al. (2019)", "total_2014": "Volotka et al. (2014)"}

# The binding corrections to the g factor of ²⁸Si¹¹⁺, by effect and order.
TABLE_IV = {
    (effect, order): literature(printed, f"Table IV of {PAPER}", power=-6)
    for effect, orders in {
        "Electron-electron interaction": {
            "1/Z^0": "-1745.249323",
            "1/Z^1": "321.590803",
            "1/Z^2": "-6.8760(5)",
            "1/Z^3+": "0.0942(11)",
        },
        "Finite nuclear size": {"1/Z^0": "0.002574(4)", "1/Z^1": "-0.000527(1)"},
        "One-loop QED": {"1/Z^0": "1.224449(3)", "1/Z^1": "-0.2460(6)", "1/Z^2+": "0.0096(6)"},
        "Two-loop QED": {"1/Z^0": "-0.0019(3)", "1/Z^1": "0.0003(1)"},
        "Three-loop QED": {"1/Z^0": "0.000013(3)"},
        "Recoil": {"1/Z^0": "0.051510(1)", "1/Z^1": "-0.007585", "1/Z^2+": "-0.000256(3)"},
        "Radiative recoil": {"1/Z^0": "-0.000040(2)", "1/Z^1+": "0.000004"},
        "Quadratic recoil": {"1/Z^0": "-0.000015(1)"},
    }.items()
    for order, printed in orders.items()
}

# The last rows of Table IV: g minus the free electron's g.
TABLE_IV_TOTALS = {
    "Theory (2020)": literature("-1429.4081(15)", f"Table IV of {PAPER}", -6),
    "Theory (2019)": literature("-1429.4100(34)", f"Glazov et al. (2019), as in Table IV of {PAPER}", -6),
    "Theory (2014)": literature("-1429.412(8)", f"Volotka et al. (2014), as in Table IV of {PAPER}", -6),
    "Experiment": literature("-1429.41591(14)", f"Glazov et al. (2019), as in Table IV of {PAPER}", -6),
}
FREE_ELECTRON_G = literature("2.0023193043615(6)", f"Hanneke et al. (2008), as in Table IV of {PAPER}")

# Total g factors of ²⁸Si¹¹⁺ and ⁴⁰Ca¹⁷⁺.
TOTAL_G = _table(
    """
    14  2.0008898963(15)  2.0008898937(17)  2.0008898924(28)  2.00088988845(14)
    20  .                 1.9992020529(27)  1.9992020426(29)  1.9992020405(11)
    """,
    {
        "Theory (2020)": PAPER,
        "Theory (2021)": f"Yerokhin et al. (2021), as in {_COMPILATION}",
        "Theory (2022)": f"Kosheleva et al. (2022), as in {_COMPILATION}",
        "Experiment": f"experiment, as in {_COMPILATION}",
    },
)

# F(Zα) of the one-loop self-energy for a point nucleus, and its shift for a Fermi nucleus of the given rms
# radius. They are good to about 1e-5, whatever their digits.
SELF_ENERGY_F = _table(
    """
    10  4.654162  4.894415  3.005  -0.000033  -0.000033
    20  3.246254  3.506647  3.476  -0.000103  -0.000102
    90  1.487542  2.16688   5.710  -0.015405  -0.023739
    """,
    dict.fromkeys(["1s", "2s", "radius_fm", "shift_1s", "shift_2s"], _SHABAEV),
)

# Coefficients in the paper's text: c1 and c2 of ⟨δ⟩_F, the constant and the 1/Z term of ⟨Q⟩_F, and g51.
COEFFICIENTS = {
    name: literature(printed, PAPER)
    for name, printed in {
        "c1": "-2.6557",
        "c2": "0.914",
        "q2": "0.07041",
        "q3": "0.0017",
        "g51": "-0.3757",
    }.items()
}

LITHIUM_ENERGY = literature("-7.478060323910147(1)", "Wang, Yan, Qiao and Drake")
ENERGY_SECOND_ORDER = literature("-0.408166165", "Yan, Tambasco and Drake, Phys. Rev. A 57, 1652")
