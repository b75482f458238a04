"""The free electron's loops, and whole g factors in print. A citation says where the source itself was not seen."""

from gscreen.literature.published import TOTAL_G, Published, literature
from gscreen.literature.unchecked import cite
from gscreen.records import Quantity
from nrqed.expansion.higher_loops import FreeElectron

__all__: list[str] = []

_COMPILATION = "as in Table 1 of Glazov et al., Atoms 11, 119 (2023)"

# C₂ to C₁₀ hold the muon's and the tau's loops.
FREE_ELECTRON = FreeElectron(
    coefficients=(0.5, -0.328478444002617, 1.181234016818, -1.911322138913, 6.08), hadronic_and_weak=3.42e-12
)
# 1/α and the free electron's g of one adjustment, which holds these coefficients.
FREE_ELECTRON_PAIR = 137.035999177, literature("2.00231930436092(36)", cite("free_g"))


_SCHNEIDER = "Schneider et al., Nature 606, 878 (2022)"
_HAEFFNER = "Häffner et al., Phys. Rev. Lett. 85, 5308 (2000)"
_VERDU = cite("oxygen")
_STURM = "Sturm et al., Phys. Rev. Lett. 107, 023002 (2011)"
_VOLOTKA = f"Volotka et al. (2014), {_COMPILATION}"
_OLD = (
    "The measurement rests on the electron mass of its time. Theory before 2016 lacks the scattering of light by light "
    "at two loops."
)


def _lithium_like(Z: int, earlier: dict[int, Quantity]) -> Published:
    later = {
        year: TOTAL_G[Z][name] for year in (2020, 2021, 2022) if (name := f"Theory ({year})") in TOTAL_G[Z]
    }
    return Published(TOTAL_G[Z]["Experiment"], earlier | later)


# By (Z, mass number, electrons).
G_FACTORS = {
    (2, 3, 1): Published(
        literature("2.00217741579(45)", _SCHNEIDER), {2022: literature("2.00217741625223(39)", _SCHNEIDER)}
    ),
    (6, 12, 1): Published(
        literature("2.001041596(5)", _HAEFFNER),
        {
            2000: literature("2.001041591(7)", _HAEFFNER),
            2018: literature("2.001041590153(25)", cite("carbon_theory")),
        },
        f"{_OLD} Later measurements on this ion define the electron mass.",
    ),
    (8, 16, 1): Published(
        literature("2.0000470254(46)", _VERDU), {2004: literature("2.0000470202(6)", _VERDU)}, _OLD
    ),
    (14, 28, 1): Published(
        literature(
            "1.99534895754(10)",
            f"with today's masses, from the ratio of frequencies of {cite('silicon_ratio')}",
        ),
        {2011: literature("1.9953489580(17)", _STURM)},
        "With the masses of its time, the same measurement gave 1.9953489591(8). Theory before 2016 lacks the "
        "scattering of light by light at two loops.",
    ),
    (50, 118, 1): Published(
        literature("1.910562059(1)", cite("tin_measured")),
        {2023: literature("1.91056182(30)", cite("tin_theory"))},
        "With two loops to all orders, theory has an uncertainty of about 4e-8 (arXiv:2511.08122).",
    ),
    (4, 9, 3): Published(
        None,
        {2024: literature("2.0022621287(24)", cite("beryllium_theory"))},
        "docs/theory/headline.md builds this total a second way, and looks for the cause of the difference.",
    ),
    (50, 118, 3): Published(
        literature("1.980354800(1)", cite("lithium_like_tin")),
        {},
        "The theory that was published with this measurement has an uncertainty of 3.5e-8,"
        " or 1.2e-8 with the H-like measurement.",
    ),
    (14, 28, 3): _lithium_like(
        14,
        {
            2014: literature("2.000889892(8)", _VOLOTKA),
            2019: literature("2.0008898944(34)", f"Glazov et al. (2019), {_COMPILATION}"),
        },
    ),
    (20, 40, 3): _lithium_like(20, {2014: literature("1.999202041(13)", _VOLOTKA)}),
}
