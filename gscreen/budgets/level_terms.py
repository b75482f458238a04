"""The terms of a level's energy, as shifts in eV: those of the outer electron, without those of the ion that it leaves.

All records are for the element's default nucleus. An isotope's own radius enters by the power law of the finite-size
shift, so that the errors of the computation cancel in an isotope shift.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from uncertainties import UFloat

from allorder.orbitals.configuration import parse_state
from gscreen.archive.lookup import Archive, term_of
from gscreen.budgets import level_estimates
from gscreen.budgets.more_photons import more_photons_term, next_photon_share
from gscreen.budgets.nuclei import radius_deviate
from gscreen.budgets.shared_errors import along_isotopes
from gscreen.inputs.ions import HELIUM_LIKE, HYDROGEN_LIKE, Ion
from gscreen.inputs.masses import mass_ratio
from gscreen.inputs.radii import default_nucleus
from gscreen.literature.unchecked import cite
from gscreen.records.deviates import deviate
from gscreen.records.uncertain import Term, added
from gscreen.solvers.request import Request
from nrqed.constants import ELECTRON_ENERGY_EV
from nrqed.expansion import dirac_value, nucleus

__all__: list[str] = []

_QUICK_FROM_Z = (
    30  # From here on, the errors of a quick configuration interaction are far below that of two loops.
)
_MODEL_ACCURACY = 0.3  # of what the density at the nucleus gives for the screening of a loop
_LOOPS_ON_SIZE = 3.0  # A loop changes the finite-size shift by less than this multiple of α Zα.
_ORDERS = ("zeroth", "one_photon", "two_photon")

_BY_DENSITY = (
    "This is the one-electron term, times what two and more photons add to the density at the nucleus. The "
    "uncertainty comes from the same model's error at one photon."
)
_CLOSED_LOOP = "This is computed for the Uehling loop. That of Wichmann and Kroll is scaled from it."
_HEAVY_LOOPS = f"This is the contact term of muons, with that of hadrons as a multiple ({cite('hadrons')})."
_TWO_LOOPS = (
    f"This is an estimate. Up to Z = 10 it is the expansion in Zα ({cite('two_loop_shift')}). Above that it is a curve "
    "through NIST's H-like energies, so agreement with those does not test it."
)
_RECOIL_SIZE = (
    "The effect of the nuclear size on the recoil is only approximate, so the uncertainty includes all of it."
)
_BREIT_RECOIL = "This is computed in the Breit approximation, with an estimate of what lies beyond it."
_REDUCED_MASS = "This follows from the reduced mass, and its uncertainty is an estimate of the rest."
_BOUND = "This is not computed. Its uncertainty is estimated as a share of finite_size ({})."


def outer_state(asked: Request) -> str:
    configuration = asked.kind.configuration
    return "1s" if configuration == "1s2" else configuration.split()[-1]


def _needs(archive: Archive, asked: Request) -> dict[Any, Request]:
    """The records of one electron by their command and state, and the others by their command."""
    ion, state = Ion(asked.ion.Z, asked.ion.electrons), outer_state(asked)
    own, alone, coarser = default_nucleus(Ion(ion.Z)), Ion(ion.Z, HYDROGEN_LIKE), archive.coarser()
    of_energy = {**own, "observable": "energy"}
    needs: dict[Any, Request] = {}
    if ion.electrons != HYDROGEN_LIKE:
        shared = {**of_energy, "potential": asked.settings["potential"]}
        shared |= {} if ion.electrons == HELIUM_LIKE else {"state": state}
        correlated = coarser if ion.Z >= _QUICK_FROM_Z else archive
        needs["more_photons"] = correlated.request("more_photons", ion, **shared)
        needs["level_elements"] = archive.request("level_elements", ion, **shared)
        for command in ("two_photon_exchange", "screening", "uehling_screening"):
            needs[command] = coarser.request(command, ion, **shared)
    # A p electron also changes the density of the core.
    for each in dict.fromkeys([state, "1s"] if "p" in state and needs else [state]):
        needs["hydrogenic", each] = archive.request("hydrogenic", alone, state=each, **of_energy)
        needs["closed_loop", each] = coarser.request("closed_loop", alone, state=each, **own)
    needs["level_recoil", state] = archive.request("level_recoil", alone, state=state, **of_energy)
    return needs


def requests_of(archive: Archive, asked: Request) -> list[Request]:
    return list(_needs(archive, asked).values())


class LevelTerms:
    """Making one computes what the archive lacks. `terms` has the keys that the catalogue gives to `energy`."""

    def __init__(self, archive: Archive, asked: Request) -> None:
        self._asked, self._Z, self._alpha = asked, asked.ion.Z, archive.alpha
        self._x, self._state = self._Z * self._alpha, outer_state(asked)
        self._radius: float = default_nucleus(Ion(self._Z))["radius"]
        needs = _needs(archive, asked)
        self._records = dict(zip(needs, list(archive.get_all(list(needs.values()))), strict=True))
        self._alone = asked.ion.electrons == HYDROGEN_LIKE

        dirac = ELECTRON_ENERGY_EV * level_estimates.point_level(self._x, *parse_state(self._state))
        own = self._state
        self.terms = {
            "dirac": Term(dirac + 0 * self._error("none")),
            "finite_size": self._finite_size(own),
            "se_one_electron": self._self_energy(own),
            "vp_uehling": self._uehling(own),
            "vp_wichmann_kroll": self._wichmann_kroll(own),
            "vp_heavy_loops": Term(self._in_ion(self._heavy_loops), "estimate", _HEAVY_LOOPS),
            "higher_loops": Term(self._in_ion(self._two_loops), "estimate", _TWO_LOOPS),
        }
        if not self._alone:
            self.terms |= self._exchange() | self._screening()
        self.terms |= self._recoil()
        self.terms |= self._nucleus()

    def _error(self, source: str, of: str = "") -> UFloat:
        """A deviate of this level, or of the named thing. The isotopes of an element share it."""
        return deviate(
            source, f"energy of {of or self._asked.kind.configuration}, Z = {self._Z:g}".replace("/", "_")
        )

    def _term(self, record: Any, key: str, tag: str = "numerical") -> Term:
        return term_of(self._records[record], key, tag)

    # One electron, in any of the states whose density the outer electron changes.

    def _finite_size(self, state: str) -> Term:
        dirac = self._term(("hydrogenic", state), "dirac")
        point = ELECTRON_ENERGY_EV * level_estimates.point_level(self._x, *parse_state(state))
        return dirac._replace(value=dirac.value - point)

    def _self_energy(self, state: str) -> Term:
        return self._term(("hydrogenic", state), "self_energy")

    def _uehling(self, state: str) -> Term:
        return self._term(("hydrogenic", state), "uehling")

    def _wichmann_kroll(self, state: str) -> Term:
        F = self._term(("closed_loop", state), "F_wichmann_kroll")
        unit = ELECTRON_ENERGY_EV * self._alpha / math.pi * self._x**4 / parse_state(state)[0] ** 3
        return F._replace(value=unit * F.value, missed_target=F.missed_target and unit * F.missed_target)

    def _heavy_loops(self, state: str) -> Term:
        estimate = level_estimates.heavy_loops(
            self._x, self._alpha, self._radius, self._finite_size(state).value.n
        )
        return Term(estimate.value - estimate.uncertainty * self._error("hadrons", "every level"))

    def _two_loops(self, state: str) -> Term:
        shared, own = level_estimates.two_loops(self._Z, self._alpha, *parse_state(state))
        errors = shared.uncertainty * self._error("two_loops", "every level") + own * self._error(
            "two_loops", state
        )
        return Term(ELECTRON_ENERGY_EV * (shared.value + errors))

    def _in_ion(self, of_state: Callable[[str], Term], part: str = "") -> UFloat:
        """A one-electron term, times the density at the nucleus, or times a part of that."""
        if self._alone:
            return of_state(self._state).value
        states = {"s_density": self._state}
        if "p" in self._state:
            states = {"s_density": "1s", "valence_density": self._state}
        return sum(
            self._term("level_elements", key + part, "correlation").value * of_state(state).value
            for key, state in states.items()
        )

    def _exchange(self) -> dict[str, Term]:
        terms = {key: self._term("two_photon_exchange", key) for key in _ORDERS}
        record = self._records["more_photons"]
        parts = {key: term_of(record, key, "more_photons") for key in record.results}
        more = more_photons_term(
            self._asked, terms["two_photon"].value, {k: v.value for k, v in parts.items()}
        )
        return terms | {"more_photons": more._replace(source=parts["more_photons"].source)}

    def _higher_orders(self, name: str, of_state: Callable[[str], Term], first_order: UFloat) -> Term:
        """The screening of a loop by two and more photons. `first_order` is that by one, in full QED."""
        higher = self._in_ion(of_state, "_higher")
        modelled = self._in_ion(of_state) - higher - of_state(self._state).value
        size = math.hypot(
            next_photon_share(self._asked) * (first_order - modelled).n, _MODEL_ACCURACY * higher.n
        )
        return Term(higher + size * self._error(name), "estimate", _BY_DENSITY)

    def _screening(self) -> dict[str, Term]:
        screened = self._asked.settings["potential"] != "coulomb"
        self_energy = self._term("screening", "through_first_order" if screened else "total")
        uehling = self._term("uehling_screening", "all_orders" if screened else "uehling")

        def closed_loop(state: str) -> Term:
            return added(self._uehling(state), self._wichmann_kroll(state))

        s_state = "1s" if "p" in self._state else self._state
        rest = uehling.value * self._wichmann_kroll(s_state).value.n / self._uehling(s_state).value.n
        polarisation = uehling.value + rest + _MODEL_ACCURACY * rest.n * self._error("vp_higher_order")
        return {
            "se_screening": self_energy,
            "se_higher_orders": self._higher_orders("se_higher_orders", self._self_energy, self_energy.value),
            "vp_screening": uehling._replace(value=polarisation, citation=_CLOSED_LOOP),
            "vp_higher_orders": self._higher_orders("vp_higher_orders", closed_loop, polarisation),
        }

    def _recoil(self) -> dict[str, Term]:
        """Without relativity, the recoil is −(m/M) E and the mass polarisation. The relativistic part of the former is
        exact for one electron, and for the interaction it is left to the uncertainty."""
        ratio, record, x = mass_ratio(self._asked.ion), ("level_recoil", self._state), self._x
        own, nominal = (
            self._term(record, "recoil", "recoil"),
            {key: term.value.n for key, term in self.terms.items()},
        )
        terms = {"recoil_one_electron": own._replace(value=ratio * own.value, citation=_RECOIL_SIZE)}
        interaction, polarisation = sum(nominal.get(key, 0.0) for key in (*_ORDERS, "more_photons")), 0.0
        if not self._alone:
            element = self._term("level_elements", "mass_polarisation", "recoil")
            key = "valence_density" if "p" in self._state else "s_density"
            qed = self._term(record, "recoil_high").value.n * (self._term("level_elements", key).value.n - 1)
            polarisation = element.value.n
            omitted = math.hypot(x**2 * interaction, qed, x**4 * polarisation)
            value = element.value - interaction + qed + omitted * self._error("recoil")
            terms["recoil_screening"] = Term(ratio * value, element.source, _BREIT_RECOIL)
        loops = sum(value for key, value in nominal.items() if key.startswith(("se_", "vp_")))
        level = nominal["dirac"] + interaction
        quadratic = level + math.hypot(x**2 * level, 2 * polarisation) * self._error("recoil_quadratic")
        return terms | {
            "recoil_radiative": Term(
                -ratio * loops * (3 + self._error("recoil_radiative")), "estimate", _REDUCED_MASS
            ),
            "recoil_quadratic": Term(ratio**2 / (1 + ratio) * quadratic, "estimate", _REDUCED_MASS),
        }

    def _nucleus(self) -> dict[str, Term]:
        """The terms that change with the isotope's radius, and those of its structure."""
        asked, own = self._asked, self.terms["finite_size"]
        assert asked.radius_fm
        growth = partial(dirac_value.size_growth, self._x)
        here, wider = (
            growth((asked.radius + step) / self._radius) for step in (0, asked.radius_fm["uncertainty"])
        )
        change = here + (wider - here) * radius_deviate(asked)
        whole = self._in_ion(self._finite_size).n
        law, screening = dirac_value.size_shares(whole / own.value.n if own.value.n else 1.0)
        share = math.hypot(law, _LOOPS_ON_SIZE * self._alpha * self._x)
        scaled = own.value.n * (change + here * share * self._error("radius_scaling", "every level"))
        terms = {"finite_size": own._replace(value=own.value + scaled)}
        if not self._alone:
            rest = (whole - own.value.n) * change + here * own.value.n * screening * self._error(
                "radius_scaling"
            )
            terms["size_screening"] = Term(rest, own.source)
        shift = whole * (1 + here)
        for key, size in (
            ("nuclear_shape", nucleus.shape_uncertainty(self._x, asked.radius, shift)),
            ("nuclear_polarisation", nucleus.polarisation_uncertainty(shift)),
        ):
            terms[key] = Term(
                math.copysign(size, shift) * along_isotopes(key, asked.ion),
                "estimate",
                _BOUND.format(cite(key)),
            )
        return terms
