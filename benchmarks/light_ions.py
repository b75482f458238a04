"""The g factors of Li and Be⁺ a second way, from the expansion in α: see docs/theory/headline.md.

The whole g factor uses screening potentials and a Dirac basis. This route has neither. It shares the Hylleraas
elements, the one-electron loops and the recoil with it.
"""

import math

from uncertainties import UFloat, ufloat

import gscreen
from gscreen.archive.lookup import open_archive
from gscreen.budgets.binding_term import g2
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.literature.g_factors import FREE_ELECTRON
from nrqed.constants import ALPHA, ALPHA_INVERSE
from nrqed.expansion.dirac_value import point_g
from nrqed.expansion.higher_loops import alone, self_energy_contact

G2_ORDERS = -1 / 6, 940 / 2187, -0.12820481  # of Z², Z and 1 in g2


def relativistic(Z: int) -> UFloat:
    """The order α⁴ and beyond, from 0, 1 and 2 photons in the Coulomb potential.

    More photons are taken to go on as a geometric series, with all of their sum as the uncertainty.
    """
    exchange = gscreen.exchange(Z, precision="quick").values
    orders = point_g(Z * ALPHA, 2) - 2, exchange["one_photon"], exchange["two_photon"]
    none, one, two = (order - ALPHA**2 * G2_ORDERS[k] * Z ** (2 - k) for k, order in enumerate(orders))
    rest = two.n**2 / (one.n - two.n)
    return none + one + two + ufloat(rest, abs(rest))


def two_ways(Z: int) -> dict[str, tuple[UFloat, UFloat]]:
    """Each order of g − g_e, by the expansion and from the rows of `gscreen.g`."""
    rows = gscreen.g(Z, alpha_inverse=ALPHA_INVERSE).values
    with open_archive() as archive:
        elements, binding = FermiElements(archive), ALPHA**2 * g2(archive, Z)
        q, delta = elements.q(Z), elements.delta(Z)
    anomaly, electron = FREE_ELECTRON.beyond(0, ALPHA), alone(Z, 2, ALPHA)
    leading = anomaly * ALPHA**2 * q
    # The loops beyond α³ act at the nucleus, but for the soft photons. A third of their screening allows for those.
    contact = self_energy_contact(electron, rows["se_one_electron"].n) + rows["vp_uehling"].n
    screening = contact * (delta / electron.delta - 1) * ufloat(1, 1 / 3)
    loops = rows["self_energy"] + rows["vacuum_polarisation"] + rows["higher_loops"] - anomaly
    small = rows["recoil"] + rows["finite_size"]
    orders = {
        "α²": (binding, binding),
        "α³": (leading, leading),
        "α⁴": (relativistic(Z), rows["dirac"] - 2 + rows["interelectronic"] - binding),
        "α⁵": (contact + screening, loops - leading),
        "recoil and size": (small, small),
    }
    first, second = (2 + anomaly + sum(way) for way in zip(*orders.values(), strict=True))
    assert math.isclose(second.n, rows["total"].n, abs_tol=1e-14)
    return orders | {"g": (first, second)}


if __name__ == "__main__":
    for Z in (3, 4):
        for order, ways in two_ways(Z).items():
            print(Z, order, *(f"{way if order == 'g' else 1e9 * way:.2uS}" for way in ways), sep=" | ")
