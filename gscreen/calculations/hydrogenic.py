"""The QED corrections of one electron."""

from concurrent.futures import Executor

from gscreen.solvers.all_order import Calculation, Request
from gscreen.solvers.conditions import Radius
from nrqed.constants import ALPHA_INVERSE

__all__: list[str] = []


def hydrogenic(
    ion: str | float,
    state: str = "1s",
    *,
    precision: str = "standard",
    nucleus: str = "point",
    radius: Radius = None,
    alpha_inverse: float = ALPHA_INVERSE,
    executor: Executor | None = None,
) -> Calculation:
    """The one-loop self-energy and the g factor of the state "1s" or "2s" of a hydrogen-like ion.

    The results are F_se, with ΔE = (α/π) (Zα)⁴ F/n³; the Dirac value g_dirac; its self-energy correction
    g_se, which includes α/π; and the Uehling correction g_uehling. The arguments are those of `screening`.
    """
    settings = {"state": state, "precision": precision, "nucleus": nucleus}
    request = Request("hydrogenic", ion, radius=radius, alpha_inverse=alpha_inverse, **settings)
    return request.compute(executor)
