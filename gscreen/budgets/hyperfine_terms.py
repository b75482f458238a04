"""The hyperfine splitting of 1s and of 1s² 2s, as rows in eV. docs/theory/hyperfine.md has the formulas."""

import math
from dataclasses import replace
from typing import NamedTuple

from uncertainties import UFloat

from allorder.orbitals.magnetisation import (
    DiracSplitting,
    dirac_splitting,
    point_splitting,
    single_particle_shape,
)
from gscreen.archive.lookup import Archive, term_of
from gscreen.budgets.coefficients import derived
from gscreen.budgets.combining import Rows, with_effects
from gscreen.budgets.fermi_elements import FermiElements
from gscreen.budgets.nuclei import radius_deviate
from gscreen.budgets.polarisation import HADRONS_ESTIMATED
from gscreen.budgets.radius_terms import FURTHER_LOOP
from gscreen.budgets.whole_g import PARTLY_COMPUTED
from gscreen.catalogue.hyperfine import EFFECTS
from gscreen.inputs.ions import HYDROGEN_LIKE, Ion
from gscreen.inputs.masses import mass_ratio
from gscreen.inputs.moments import Magnet
from gscreen.inputs.radii import default_nucleus
from gscreen.literature.constants import PROTON_MASS_RATIO
from gscreen.literature.g_factors import FREE_ELECTRON
from gscreen.literature.unchecked import cite
from gscreen.records.deviates import deviate
from gscreen.records.uncertain import Term
from gscreen.solvers.request import Request
from nrqed.constants import ELECTRON_ENERGY_EV

__all__: list[str] = []

# Estimates of what is not computed. The theory page gives the reason for each.
_SINGLE_PARTICLE_SHARE = 1 / 3
_LEAST_STRUCTURE = 1e-5  # of the splitting
_LOOSE_NUCLEUS, _LOOSE_SHARE = (
    14,
    3.0,
)  # An odd–odd nucleus up to this A is polarised by so many times its size effect.
_LOOP_RADIUS_SLOPE = 8.0  # of one loop in ln R, in units of α/π times the size effect
_UNLIKE_SHARE = 0.1  # of such an effect, by which 1s and 2s may differ
_SCALED_SHARE = 0.5  # of a term that is scaled with the spin density

_NOTES = {
    "more_photons": "This is the Hylleraas spin density beyond the order 1/Z², scaled like two photons for relativity.",
    "screening": "One photon is computed in full QED. Further ones are scaled with the spin density.",
    "heavy": f"The muon's loop is computed. {HADRONS_ESTIMATED}",
    "free_loops": f"This is the free electron's anomaly beyond one loop ({cite('free_loops')}).",
    "two_loops": "This is not computed. Its uncertainty is estimated from the binding terms of one loop.",
    "recoil": "This is the factor of the reduced mass, with an estimate of the rest as its uncertainty.",
    "nuclear_shape": "This is not computed. Its uncertainty is the change from a Fermi nucleus to a sphere.",
    "nuclear_polarisation": "This is not computed. Its uncertainty is an estimate, and covers the nuclear recoil.",
}


class _Shares(NamedTuple):
    """The electrons' corrections over the Dirac value with a point dipole, at the element's default radius.

    contact: the factor by which they all change an effect that lies inside the nucleus.
    """

    terms: dict[str, Term]
    contact: UFloat


def _shell(ion: Ion) -> int:
    """n of the unpaired electron."""
    return 1 if ion.electrons == HYDROGEN_LIKE else 2


def _shares(archive: Archive, ion: Ion) -> _Shares:
    n, owner = _shell(ion), str(Ion(ion.Z, ion.electrons))
    settings = {**default_nucleus(Ion(ion.Z)), "observable": "hyperfine"}
    coarser = archive.coarser()  # Even a quick run is far more certain than the estimates.
    requests = [
        coarser.request(each, ion.Z, state=f"{n}s", **settings) for each in ("hydrogenic", "closed_loop")
    ]
    screenings = ("two_photon_exchange", "screening", "uehling_screening", "closed_loop_screening") * (n > 1)
    requests += [coarser.request(each, ion.Z, **settings) for each in screenings]
    records = {
        asked.command: record for asked, record in zip(requests, archive.get_all(requests), strict=True)
    }

    def term(command: str, key: str) -> Term:
        return term_of(records[command], key)

    def heavy(command: str) -> Term:
        hadrons = term_of(records[command], "hadron_loop", "hadrons").value
        return Term(term(command, "muon_loop").value + hadrons, "estimate", _NOTES["heavy"])

    terms = {
        "se_one_electron": term("hydrogenic", "self_energy"),
        "vp_uehling": term("hydrogenic", "uehling"),
        "vp_wichmann_kroll": term("closed_loop", "wichmann_kroll"),
        "vp_magnetic_loop": term("closed_loop", "magnetic_loop"),
        "vp_heavy_loops": heavy("closed_loop"),
    }
    anomaly, self_energy = archive.alpha / (2 * math.pi), terms["se_one_electron"].value.n
    polarisation = sum(term.value.n for key, term in terms.items() if key.startswith("vp"))
    loops, density, contact = self_energy + polarisation, 1.0, 1.0
    if n > 1:
        one, two = (term("two_photon_exchange", key) for key in ("one_photon", "two_photon"))
        more = _more_photons(archive, ion.Z, two.value.n, owner)
        beyond, error = two.value.n + more.n, _SCALED_SHARE * deviate("qed_screening", owner)
        first = term("uehling_screening", "uehling").value + term("closed_loop_screening", "total").value
        terms |= {
            "one_photon": one,
            "two_photon": two,
            "more_photons": Term(more, "estimate", _NOTES["more_photons"]),
            "se_screening": Term(
                term("screening", "total").value + beyond * (self_energy + (self_energy - anomaly) * error),
                "estimate",
                _NOTES["screening"],
            ),
            "vp_screening": Term(
                first + heavy("closed_loop_screening").value + beyond * polarisation * (1 - error),
                "estimate",
                _NOTES["screening"],
            ),
        }
        density += one.value.n + beyond
        # The muon's loop is as small as the nucleus, and so shows how one photon changes the density there.
        contact += term("closed_loop_screening", "muon_loop").value / term("closed_loop", "muon_loop").value
        contact += beyond + _SCALED_SHARE * beyond * (contact.n - 1 - one.value.n) / one.value.n * deviate(
            "contact", owner
        )
    binding = {"se": self_energy - anomaly * density, "vp": polarisation}
    binding = {
        key: value + (terms[f"{key}_screening"].value.n if n > 1 else 0) for key, value in binding.items()
    }
    further = FURTHER_LOOP * archive.alpha / math.pi
    two_loops = sum(
        further * value * deviate("two_loops", f"{key} in the splitting, Z = {ion.Z:g}")
        for key, value in binding.items()
    )
    free = density * FREE_ELECTRON.beyond(1, archive.alpha) / 2
    terms["free_loops"] = Term(free + 0 * two_loops, "literature", _NOTES["free_loops"])
    terms["two_loops"] = Term(two_loops, "estimate", _NOTES["two_loops"])
    # The loops change a contact effect much as they change the splitting, and nearly alike in 1s and 2s.
    unlike = (
        _UNLIKE_SHARE
        * (loops - anomaly)
        * (ion.Z * archive.alpha) ** 2
        * deviate("contact", f"loops of {owner}")
    )
    return _Shares(terms, contact * (1 + loops + unlike))


def _more_photons(archive: Archive, Z: float, two_photon: float, owner: str) -> UFloat:
    """⟨δ⟩_F over its value Z³/8π for 2s alone, less 1 + c₁/Z + c₂/Z², times the relativistic factor of two photons."""
    elements = FermiElements(archive.at_default_alpha())
    second = elements.delta_series["c2"] / Z**2
    rest = 8 * math.pi * elements.delta(Z) / Z**3 - 1 - derived().c1 / Z - second
    relativistic = two_photon / second.n - 1
    return rest * (1 + relativistic * (1 + 2 * deviate("more_photons", f"the splitting of {owner}")))


def _magnetisation(asked: Request, magnet: Magnet, dirac: DiracSplitting) -> tuple[float, float, str]:
    """What it takes from the splitting, the uncertainty of that, and a note. Only an odd A has one odd nucleon."""
    model, A = asked.settings["magnetisation"], asked.ion.mass_number or 0
    if model == "point":
        return 0.0, 2 * dirac.ball, "The dipole is a point. The uncertainty is twice the effect of a ball."
    if model == "ball" or A % 2 == 0:
        odd_odd = " The single-particle model needs one odd nucleon." * (model != "ball")
        return (
            dirac.ball,
            dirac.ball,
            f"This is for a uniform ball, which may be wrong by its whole effect.{odd_odd}",
        )
    nucleon = "proton" if asked.ion.Z % 2 else "neutron"
    loss = dirac.loss(single_particle_shape(nucleon, magnet.spin, magnet.parity, magnet.moment.value))
    note = f"This is the single-particle model of the odd {nucleon}. Its uncertainty is a third, and an estimate."
    return loss, _SINGLE_PARTICLE_SHARE * max(abs(loss), dirac.ball), note


class HyperfineRows:
    """The ions of one run."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._shares: dict[Ion, _Shares] = {}

    def _of(self, asked: Request) -> _Shares:
        if (element := Ion(asked.ion.Z, asked.ion.electrons)) not in self._shares:
            self._shares[element] = _shares(self._archive, element)
        return self._shares[element]

    def _dirac(self, asked: Request, radius: float, nucleus: str = "") -> DiracSplitting:
        atom = replace(asked.with_radius(radius), nucleus=nucleus or asked.nucleus).atom
        return dirac_splitting(atom, _shell(asked.ion), radius)

    def ball_effect(self, asked: Request) -> float:
        """What a ball takes from the splitting, in a unit that the ions of one nucleus share."""
        n = _shell(asked.ion)
        return float(self._dirac(asked, asked.radius).ball * self._of(asked).contact.n / n**3)

    def rows(self, asked: Request, magnet: Magnet) -> Rows:
        """Each effect followed by its terms, and last the total."""
        assert asked.radius_fm
        n, alpha, shares = (
            _shell(asked.ion),
            self._archive.alpha,
            self._of(asked),
        )
        coupling, own, nucleus = asked.ion.Z * alpha, str(asked.ion), asked.isotope
        moment = magnet.moment.value + magnet.moment.uncertainty * deviate(
            "nuclear_moment", f"{nucleus}, {magnet.moment.value!r}"
        )
        # Fermi's splitting, (4/3) α (Zα/n)³ (μ/μ_N)(m/m_p)(2I + 1)/2I mc².
        fermi = (
            4
            / 3
            * alpha
            * (coupling / n) ** 3
            * moment
            / PROTON_MASS_RATIO
            * (1 + 0.5 / magnet.spin)
            * ELECTRON_ENERGY_EV
        )

        usual = default_nucleus(Ion(asked.ion.Z))["radius"]
        here, wider, at_usual = (
            self._dirac(asked, r)
            for r in (asked.radius, asked.radius + asked.radius_fm["uncertainty"], usual)
        )
        point, growth = point_splitting(coupling, n), radius_deviate(asked)
        dirac = here.point_dipole + (wider.point_dipole - here.point_dipole) * growth
        size = 1 - here.point_dipole / point

        terms = {key: term._replace(value=dirac * term.value) for key, term in shares.terms.items()}
        terms |= {"dirac": Term(point + 0 * growth), "finite_size": Term(dirac - point)}
        photons = sum(shares.terms[key].value.n for key in EFFECTS["interelectronic"] if key in terms)
        whole = 1 + sum(term.value.n for term in shares.terms.values())
        if n > 1:  # The shares are for the default radius, and a change from there lies inside the nucleus.
            terms["size_screening"] = Term((dirac - at_usual.point_dipole) * (shares.contact - whole))
        moved = math.hypot(math.log(asked.radius / usual), asked.radius_fm["uncertainty"] / asked.radius)
        for key in ("se_one_electron", "vp_uehling"):
            error = deviate("radius_scaling", f"{key} of {nucleus}") + _UNLIKE_SHARE * deviate(
                "radius_scaling", f"{key} of {own}"
            )
            slope = _LOOP_RADIUS_SLOPE * alpha / math.pi * size * dirac.n * (1 + photons)
            terms[key] = terms[key]._replace(value=terms[key].value + slope * moved * error)

        (loss, uncertainty, note), (wider_loss, _, _) = (
            _magnetisation(asked, magnet, each) for each in (here, wider)
        )
        spread = loss + (wider_loss - loss) * growth + uncertainty * deviate("magnetisation", nucleus)
        terms["magnetisation"] = Term(-shares.contact * spread, "estimate", note)

        A, inside = asked.ion.mass_number or 0, size * point + here.ball
        loose = _LOOSE_SHARE * inside * (A % 2 == 0 and A <= _LOOSE_NUCLEUS)
        # A light nucleus has only the model of a sphere, and its shape is within the estimate of its polarisation.
        shape = here.point_dipole - self._dirac(asked, asked.radius, "sphere").point_dipole
        for key, bound in (
            ("nuclear_shape", shape),
            ("nuclear_polarisation", math.hypot(_LEAST_STRUCTURE * dirac.n, loose)),
        ):
            terms[key] = Term(
                shares.contact.n * bound * deviate(key, f"the splitting of {nucleus}"),
                "estimate",
                _NOTES[key],
            )

        ratio, before = mass_ratio(asked.ion), sum(term.value.n for term in terms.values())
        relativistic = (
            3
            * coupling**2
            * (
                deviate("recoil", f"the splitting of {nucleus}")
                + _UNLIKE_SHARE * deviate("recoil", f"the splitting of {own}")
            )
        )
        correlated = 2 * (n > 1) / asked.ion.Z * deviate("recoil", f"the mass polarisation in {own}")
        terms["recoil"] = Term(
            before * ((1 + ratio) ** -3 - 1 + ratio * (relativistic + correlated)),
            "estimate",
            _NOTES["recoil"],
        )

        total = Term(sum(term.value for term in terms.values()), "estimate", PARTLY_COMPUTED)
        rows = with_effects(EFFECTS, terms) | {"total": total}
        return {key: term._replace(value=fermi * term.value) for key, term in rows.items()}
