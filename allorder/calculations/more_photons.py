"""The exchange of three and more photons, by configuration interaction. See docs/theory/more-photons.md."""

from concurrent.futures import Executor

from allorder.calculations.settings import checked_configuration, checked_observable
from allorder.correlation.beyond_hylleraas import beyond_hylleraas
from allorder.correlation.extrapolation import PLANS, extrapolated
from allorder.correlation.tasks import Subject
from allorder.integration.engine import executor_or_threads
from allorder.orbitals.atom import Atom
from allorder.orbitals.screened_atom import Potential, in_potential
from allorder.result import Result
from nrqed.errors import InputError, one_of

__all__: list[str] = []


def more_photons(
    atom: Atom,
    *,
    potential: Potential = "coulomb",
    precision: str = "standard",
    configuration: str = "1s2 2s",
    observable: str = "g",
    executor: Executor | None = None,
) -> Result:
    """All orders in (photon exchange − U) beyond the second, in the g factor or in the energy, which is in eV.

    The interaction is that of Coulomb and Breit, with the leading retardation. An energy is that of the ion less that
    of its core. The results are

    more_photons: the orders 3 and higher. Its uncertainty is numerical. `gscreen.exchange` adds that of the QED.
    one_photon_breit, two_photon_breit: the orders 1 and 2 of the same interaction.
    two_photon_retardation: the retardation's share of the second order, in a small basis.

    The g of 1s² 2s takes its order α² from the Hylleraas solver. There the orders 3 and higher are
    α² g2 + less_hylleraas, with the g2 of g = 2 + α² g2 + …, and the results beside the two lower orders are

    less_hylleraas: `relativistic`, less what the orders 0, 1 and 2 hold of α² g2.
    relativistic: the orders α⁴ and higher. Its uncertainty includes an estimate of the QED beyond the interaction, and
        the whole of `soft_photons`.
    soft_photons: an estimate of what the 2s–2p splitting adds. It is in no other value.
    """
    one_of("precision", precision, PLANS)
    electrons = checked_configuration(configuration)
    asked = checked_observable("more_photons", atom, observable, electrons, potential)
    if (count := len(electrons.orbitals)) > atom.Z:
        raise InputError(f"three and more photons need Z ≥ {count}, not {atom.Z:g}")
    subject = Subject(in_potential(atom, potential, electrons), electrons, asked.name)
    with executor_or_threads(executor) as chosen:
        if subject == Subject(subject.binding):
            return beyond_hylleraas(subject, precision, chosen)
        return extrapolated(subject, precision, asked.unit, chosen)
