"""Three and more photons from the configuration interaction, with an estimate of the QED that it lacks."""

import math
from collections.abc import Mapping

from uncertainties import UFloat

from gscreen.records.deviates import deviate
from gscreen.records.uncertain import Term
from gscreen.solvers.request import Request

__all__: list[str] = []

_METHOD = (
    "This is computed by configuration interaction, in the Breit approximation. The uncertainty includes an estimate "
    "of the QED effects that this method omits."
)


def next_photon_share(asked: Request) -> float:
    """By how much of itself one more photon changes a term that needs two electrons at one point.

    That is about (N + 1)/Z among N electrons, and a screening potential takes up a part.
    """
    return (asked.ion.electrons + (1 if asked.settings["potential"] == "coulomb" else -1)) / asked.ion.Z


def more_photons_term(asked: Request, two_photon: UFloat, values: Mapping[str, UFloat]) -> Term:
    """From `two_photon` in full QED, and the `values` of the calculation `more_photons`.

    What the interaction misses at second order is measured. That can vanish by chance, so its uncertainty counts too,
    and so does the retardation, which is of the same kind.
    """
    defect = two_photon - values["two_photon_breit"]
    size = math.hypot(defect.nominal_value, defect.std_dev, values["two_photon_retardation"].nominal_value)
    size *= next_photon_share(asked)
    owner = f"{asked.kind.observable} of {asked.kind.configuration.replace('/', '_')}, Z = {asked.ion.Z:g}"
    return Term(values["more_photons"] + size * deviate("missing_qed", owner), citation=_METHOD)
