"""What the energy of a level needs beside its photons and loops: the recoil, and the density at the nucleus."""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from allorder.calculations.precisions import RECOIL
from allorder.calculations.settings import checked_configuration, checked_observable, checked_state
from allorder.correlation import level_operators
from allorder.correlation.extrapolation import PLANS, plan_of
from allorder.correlation.tasks import Subject, Truncation
from allorder.integration import recoil_tasks
from allorder.integration.engine import executor_or_threads
from allorder.orbitals.atom import Atom, reaching
from allorder.orbitals.nucleus import PointNucleus
from allorder.orbitals.screened_atom import Potential, in_potential
from allorder.result import Result, Sums, make_result
from nrqed.errors import one_of

__all__: list[str] = []

_GRID_ORDERS = 16, 20
_ELEMENTS = ("mass_polarisation", "s_density", "valence_density")
_TERMS = tuple(f"{element}_{part}" for element in _ELEMENTS for part in ("first", "higher"))


def level_recoil(
    atom: Atom,
    state: str = "1s",
    *,
    observable: str = "energy",
    precision: str = "standard",
    executor: Executor | None = None,
) -> Result:
    """The recoil shift of one electron's level to all orders in Zα, in eV times m/M.

    `recoil` is the whole shift, and `recoil_high` its QED part, which begins at (Zα)⁵. The nuclear size is treated as
    in `hydrogenic_recoil`, so all of its effect counts as an uncertainty of `recoil`.
    """
    configuration = checked_state(state)
    unit = checked_observable("level_recoil", atom, observable, configuration).unit
    n, kappa, _ = configuration.outer[0]
    atom, finenesses = reaching(atom, n), RECOIL[one_of("precision", precision, RECOIL)].higher_part
    runs = [(atom, 0), (atom, 1), (replace(atom, nucleus=PointNucleus()), 0)]
    with executor_or_threads(executor) as pool:
        pending = [
            (
                pool.submit(recoil_tasks.lower_part, binding, n, _GRID_ORDERS[k], kappa, False),
                pool.submit(recoil_tasks.higher_part, binding, n, finenesses[k], kappa, False),
            )
            for binding, k in runs
        ]
        coarse, fine, point = np.array([[task.result()["value"] for task in parts] for parts in pending])
    errors = {
        "grid_and_contour": np.diag(fine - coarse),
        "finite_nucleus": np.array([[(coarse - point).sum(), 0.0]]),
    }
    sums = Sums(("low", "high"), {"without_loop": fine}, errors, {}, np.zeros(0))
    return make_result(sums, {"recoil": {"low": unit, "high": unit}, "recoil_high": {"high": unit}}, {})


def level_elements(
    atom: Atom,
    *,
    potential: Potential = "coulomb",
    precision: str = "standard",
    configuration: str = "1s2 2s",
    observable: str = "energy",
    executor: Executor | None = None,
) -> Result:
    """Elements of the outer electron with all the others, by configuration interaction.

    mass_polarisation: the two-electron part of the recoil, in eV times m/M.
    s_density: what the electron adds to the density of s states near the nucleus. Its unit is the density of one
        electron without screening, in the valence state if that is an s state, and otherwise in 1s.
    valence_density: the same for the κ of a p electron, over that of the p electron without screening.

    Each density comes with its orders 2 and higher in (photon exchange − U), as s_density_higher and so on.
    """
    electrons = checked_configuration(configuration)
    unit = checked_observable("level_elements", atom, observable, electrons, potential).unit
    subject = Subject(in_potential(atom, potential, electrons), electrons, observable)
    plan = plan_of(subject, one_of("precision", precision, PLANS))
    bases = [*((plan.wave_sizes[0], l) for l in (3, 2, 1)), (plan.sizes[1], 1), (plan.sizes[0], 1)]
    with executor_or_threads(executor) as pool:
        pending = [
            pool.submit(level_operators.elements, subject, Truncation(*basis, plan.excitations))
            for basis in bases
        ]
        with_f, with_d, without_d, fine, coarse = (
            task.result()["orders"].reshape(-1, 2).sum(axis=1) for task in pending
        )
    # The waves beyond f add about as much as f does.
    errors = {"radial_basis": np.diag(2 * (fine - coarse)), "partial_waves": np.diag(with_f - with_d)}
    sums = Sums(_TERMS, {"s_and_p_waves": fine, "higher_waves": with_f - without_d}, errors, {}, np.zeros(0))
    results = {
        name: {f"{name}_{part}": factor for part in ("first", "higher")}
        for name, factor in zip(_ELEMENTS, (unit, 1.0, 1.0), strict=True)
    }
    return make_result(
        sums, results | {f"{name}_higher": {f"{name}_higher": 1.0} for name in _ELEMENTS[1:]}, {}
    )
