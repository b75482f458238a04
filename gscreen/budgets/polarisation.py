"""The vacuum polarisation beyond the electron's Uehling loop, for an ion with its nuclear size.

Only the finite nucleus is computed, so the uncertainty of its radius enters through a bound on the slope.
"""

from collections.abc import Collection
from dataclasses import replace

from fits.polarisation import steepest_exponent
from gscreen.budgets.sized import SizedIon
from gscreen.literature.unchecked import cite
from gscreen.records.record import Quantity
from gscreen.records.uncertain import Term

__all__: list[str] = []

HADRONS_ESTIMATED = (
    "The hadronic loop is estimated as 0.671(15) of the muon's, which is the ratio of their contact terms "
    f"({cite('hadrons')})."
)
# Programs may read these released keys of a budget. No result has such an error any more.
_RETIRED_ERRORS = dict.fromkeys(
    ("vp_leading_terms", "vp_literature", "vp_interpolation", "vp_extrapolation"), 0.0
)


def loop_result(sized: SizedIon, command: str, key: str) -> Term:
    """A result of `closed_loop` or `closed_loop_screening`."""
    exponent = steepest_exponent(sized.z_alpha, sized.nucleus.get("radius", 0.0))
    result = sized.with_power_law(command, key, exponent)
    return Term(result.value, "estimate", HADRONS_ESTIMATED) if key.endswith("hadron_loop") else result


def with_retired_errors(results: dict[str, Quantity], keys: Collection[str]) -> dict[str, Quantity]:
    return results | {
        key: replace(results[key], budget={**(results[key].budget or {}), **_RETIRED_ERRORS}) for key in keys
    }
