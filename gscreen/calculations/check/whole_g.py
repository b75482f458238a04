"""The whole g factor and its newer terms, against what is known without them."""

from collections.abc import Iterator

from uncertainties import ufloat

from gscreen.archive.lookup import Archive
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.potentials import screening_in
from gscreen.calculations.budget import Question, budget_records
from gscreen.calculations.check.verdicts import Check, agrees, verdict, worst
from gscreen.calculations.g import DEFAULT_POTENTIAL, GFactor, g_records
from gscreen.inputs.ions import HYDROGEN_LIKE, Ion
from gscreen.inputs.radii import default_nucleus
from gscreen.literature.g_factors import FREE_ELECTRON, FREE_ELECTRON_PAIR, G_FACTORS
from gscreen.literature.published import TABLE_III
from gscreen.records.uncertain import number

__all__: list[str] = []

_HELIUM_LIMIT = 1e-12
_WITH_BREIT_ROUTE = (14, 20, 50)  # Z at which the second order of the Dirac basis is held against two photons
# In units of α² (Zα)², what that basis lacks of two photons. Their whole term of this order is 0.09.
_MISSING_QED = 0.02


def free_electron(archive: Archive) -> Iterator[Check]:
    alpha_inverse, measured = FREE_ELECTRON_PAIR
    ours = 2 + FREE_ELECTRON.beyond(0, 1 / alpha_inverse)
    yield agrees("g: the loops of a free electron", number(measured), ours, "from the loops", limit=1)


def hydrogen_like(archive: Archive) -> Iterator[Check]:
    ions = [Ion(Z, electrons, A) for Z, A, electrons in G_FACTORS if electrons == HYDROGEN_LIKE]
    # The published theory of helium has the α of the records.
    (helium,) = budget_records(GFactor(archive, exact_alpha=True), ions[:1], Question(compare=True))
    others = g_records(archive, ions[1:], compare=True)
    gap = abs(helium.results["total"].value - helium.results["theory_2022"].value)
    yield verdict(f"g: the theory of {helium.ion}", f"{gap:.1e} from the published one", gap, _HELIUM_LIMIT)
    sigmas = {f"{one.ion}, {key}": sigma for one in others for key, sigma in one.diagnostics["sigma"].items()}
    yield worst("g: H-like ions", sigmas, "σ", 2, "the total with published theories and measurements")


def lithium_like(archive: Archive) -> Iterator[Check]:
    """No test holds these against a measurement: that comparison is a result."""
    elements, gaps, routes = FermiElements(archive), {}, {}
    for Z in TABLE_III:
        first, second = (
            screening_in(name, archive, elements, Z, **default_nucleus(Ion(Z))).total
            for name in ("core-hartree", "kohn-sham")
        )
        gaps[f"Z = {Z}"] = 100 * (first.n / second.n - 1)
    yield worst("g: QED screening in two potentials", gaps, "%", 1, "core-Hartree with Kohn–Sham")
    for Z in _WITH_BREIT_ROUTE:
        settings = {**default_nucleus(Ion(Z)), "potential": DEFAULT_POTENTIAL}
        full = archive.coarser().get("two_photon_exchange", Z, **settings).results["two_photon"]
        basis = archive.get("more_photons", Z, **settings).results["two_photon_breit"]
        gap = number(full) - number(basis) + ufloat(0, _MISSING_QED * archive.alpha**4 * Z**2)
        routes[f"Z = {Z}"] = gap.n / gap.s
    yield worst(
        "g: two photons by two routes", routes, "σ", 1, "full QED with the second order of the Dirac basis"
    )
