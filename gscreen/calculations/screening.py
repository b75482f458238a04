"""The self-energy screening of the g factor of a Li-like ion."""

from concurrent.futures import Executor

from gscreen.solvers.all_order import Calculation, Request
from gscreen.solvers.conditions import Radius
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []


def screening(
    ion: str | float,
    *,
    precision: str = "standard",
    nucleus: str = "point",
    radius: Radius = None,
    alpha_inverse: float = ALPHA_INVERSE,
    gauge: str = "feynman",
    executor: Executor | None = None,
) -> Calculation:
    """The self-energy screening of the g factor of a Li-like ion, at order 1/Z and to all orders in Zα.

    ion: a name such as "Si" or "28Si11+", or Z, which need not be an integer.
    precision: "quick", "standard" or "high". A result that misses its target has `missed_target` set.
    nucleus: "point", "sphere" or "fermi".
    radius: the rms charge radius in fm, as 3.1224, "3.1224(24)" or a ufloat; by default, the isotope's.
    gauge: "feynman" or "coulomb", for the exchanged photon.
    executor: where the tasks run; by default a `Run()`, with all cores and the user's store.

    The results are po, vrzee, vrscr, d_zee, d_scr, dd_se, dver, their total, G = total/(α² Zα), and the
    one-photon exchange correction one_photon. Impossible input raises InputError before any work.
    """
    settings = {"precision": precision, "nucleus": nucleus, "gauge": gauge}
    return Request("screening", ion, radius=radius, alpha_inverse=alpha_inverse, **settings).compute(executor)
