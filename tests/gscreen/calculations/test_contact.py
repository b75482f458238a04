"""The screening of contact potentials, against the all-order engine and the published finite-size effect."""

import math

import pytest

import allorder
import fits
from gscreen.archive.lookup import open_archive
from gscreen.records.uncertain import number
from nrqed.constants import ALPHA
from nrqed.expansion import cited, contact


def test_a_small_nucleus_is_a_contact_potential(idle):
    """The finite-size shift of the one-photon exchange, over that of the Dirac value, tends to d₁/Z."""
    ratios = {}
    with open_archive(executor=idle) as archive:
        for Z, radius in ((14, 3.1224), (20, 3.4776)):
            one, zero = (
                archive.get(command, Z, nucleus="fermi", radius=radius).results[key].value
                - archive.get(command, Z).results[key].value
                for command, key in (("screening", "one_photon"), ("hydrogenic", "g_dirac"))
            )
            ratios[Z] = Z * one / zero
    limit = (ratios[14] * 20**2 - ratios[20] * 14**2) / (20**2 - 14**2)  # The correction is of order (Zα)².
    assert limit == pytest.approx(float(contact.d1()), rel=1e-3)


def test_the_loop_in_the_exchanged_photon_gives_e1():
    Z, alpha = 3, 1 / 400
    parts = allorder.uehling_screening(allorder.Atom(Z, alpha), precision="quick").subterms["value"]
    unit = -16 / 15 * alpha**5 * Z**3 / (8 * math.pi)
    assert parts["exchanged_photon"] / unit == pytest.approx(float(contact.e1()), rel=2e-4)


def test_the_cited_terms_of_the_lamb_shift_are_those_of_the_records(idle):
    """(Zα)² F has the form of G, with g51 and g60 for the two contact terms."""
    charges = range(1, 101)
    with open_archive(executor=idle) as archive:
        F = [number(archive.get("hydrogenic", Z).results["F_se"]) * (Z * ALPHA) ** 2 for Z in charges]
    found = fits.fit_z_alpha([Z * ALPHA for Z in charges], F, {"g30": 0}, order=5).coefficients
    for name, term in {"g51": cited.LAMB_LOGARITHM, "g60": cited.LAMB_TWO_COULOMB}.items():
        assert abs(found[name].nominal_value - float(term)) < 3 * found[name].std_dev < 0.01 * float(term)
