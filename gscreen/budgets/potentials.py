"""The self-energy and Uehling screening to all orders in 1/Z, in each screening potential and over all of them."""

from collections.abc import Collection
from typing import Any, NamedTuple

from uncertainties import UFloat, nominal_value, ufloat

from fits import potentials
from gscreen.archive.lookup import Archive
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.records.uncertain import Term, made_of, number
from gscreen.solvers.request import Request
from nrqed.choices import SCREENING_POTENTIALS
from nrqed.expansion.soft_photons import curvature

__all__: list[str] = []

# How closely `allorder.closed_loop_screening` in the potentials follows the Uehling term, at Z = 6, 20 and 92.
_OTHER_LOOPS_UNCERTAINTY = 0.3
FROM_POTENTIALS = (
    "This is the mean over three screening potentials. The uncertainty includes their spread, and an estimate of "
    "the correlation that all three miss."
)


class InPotential(NamedTuple):
    """The screening in one potential, with the rests from ⟨Q⟩_F and ⟨δ⟩_F. Its numbers hold numerical errors alone.

    beyond_leading: the orders α⁵ and higher of `self_energy`.
    curvature: the size of the soft-photon term's second order in the 2s–2p splitting, which is not in `self_energy`.
    """

    self_energy: Term
    uehling: UFloat
    beyond_leading: float
    curvature: float

    @property
    def total(self) -> UFloat:
        return self.self_energy.value + self.uehling


def requests_in(potential: str, archive: Archive, Z: float, **nucleus: Any) -> list[Request]:
    """The records of `screening_in`. What the potentials miss is far above the error of a coarser run."""
    commands = ("screening", "uehling_screening")
    return [archive.coarser().request(command, Z, potential=potential, **nucleus) for command in commands]


def screening_in(
    potential: str, archive: Archive, elements: FermiElements, Z: float, **nucleus: Any
) -> InPotential:
    """`nucleus` holds the settings `nucleus` and `radius` of the archive."""
    results, loop = (
        record.results for record in archive.get_all(requests_in(potential, archive, Z, **nucleus))
    )
    polarisation, alpha = loop["all_orders"], archive.alpha
    used = results["through_first_order"], polarisation

    q, delta, delta1 = elements.q(Z), elements.delta(Z), number(results["delta1"])
    all_orders = number(used[0]) + potentials.leading_rest(q, number(results["Q1"]), alpha=alpha)
    beyond = potentials.beyond_leading(Z, all_orders, q, alpha=alpha)
    uehling = number(polarisation)
    return InPotential(
        self_energy=made_of(all_orders + potentials.contact_rest(Z, beyond, delta, delta1), *used),
        uehling=uehling + potentials.contact_rest(Z, uehling, delta, delta1),
        beyond_leading=nominal_value(beyond),
        curvature=abs(curvature(Z, results["splitting0"].value, results["splitting1"].value, alpha)),
    )


def missed_by_all(Z: float, each: Collection[InPotential], alpha: float) -> UFloat:
    """Zero, with the uncertainty that the spread over the potentials cannot show."""

    def mean(values: list[float]) -> float:
        return sum(values) / len(values)

    return (
        potentials.missed_correlation(Z, mean([one.beyond_leading for one in each]), alpha=alpha)
        + potentials.missed_correlation(Z, mean([one.uehling.nominal_value for one in each]), alpha=alpha)
        + mean([one.curvature for one in each]) * ufloat(0, 1, "soft_photons")
    )


def beyond_first_order(
    archive: Archive,
    elements: FermiElements,
    Z: float,
    self_energy: UFloat,
    uehling: UFloat,
    other_loops: UFloat,
    chosen: str | None = None,
    **nucleus: Any,
) -> tuple[Term, dict[str, UFloat]]:
    """What the potentials add to these three terms of order 1/Z: the mean, and the value in each with their spread.

    The other electron loops are not taken in them, but change by the same share as the Uehling term. With a `chosen`
    potential, its own value stands in place of the mean, with an uncertainty that reaches the farthest of the others.
    """
    each = {name: screening_in(name, archive, elements, Z, **nucleus) for name in SCREENING_POTENTIALS}
    first_order = nominal_value(self_energy + uehling)
    loops = [nominal_value(other_loops * (one.uehling / uehling - 1)) for one in each.values()]
    added = [one.total + change - first_order for one, change in zip(each.values(), loops, strict=True)]
    mean = (
        (
            potentials.one_of_potentials(added, list(each).index(chosen))
            if chosen
            else potentials.mean_of_potentials(added)
        )
        + missed_by_all(Z, each.values(), archive.alpha)
        + _OTHER_LOOPS_UNCERTAINTY * max(map(abs, loops)) * ufloat(0, 1, "vp_higher_order")
    )
    details = {
        f"higher_order_{name.replace('-', '_')}": value for name, value in zip(each, added, strict=True)
    }
    details["spread"] = potentials.spread(added) + max(value.std_dev for value in added) * ufloat(
        0, 1, "numerical"
    )
    return made_of(mean, *(one.self_energy for one in each.values()), citation=FROM_POTENTIALS), details
