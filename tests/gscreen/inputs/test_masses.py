import pytest
from scipy.constants import physical_constants

from gscreen.inputs.ions import Ion, parse_ion
from gscreen.inputs.masses import mass_ratio
from nrqed.errors import InputError


@pytest.mark.parametrize(
    ("Z", "A", "name"), [(1, 1, "proton"), (1, 2, "deuteron"), (2, 3, "helion"), (2, 4, "alpha particle")]
)
def test_the_lightest_nuclei_have_codatas_masses(Z, A, name):
    """The tolerance is 0.5 eV, where the electrons are bound by 14 and 79."""
    codata = physical_constants[f"{name}-electron mass ratio"][0]
    assert 1 / mass_ratio(Ion(Z, 1, A)) == pytest.approx(codata, abs=1e-6)


def test_silicon_has_the_mass_of_table_iv():
    """The electrons' binding is 0.0155 of these units."""
    assert 1 / mass_ratio(parse_ion("Si")) == pytest.approx(50984.83273, abs=3e-4)


def test_every_element_has_a_default_mass():
    assert all(1800 * Z < 1 / mass_ratio(Ion(Z)) < 4900 * Z for Z in range(1, 101))


@pytest.mark.parametrize(("ion", "cause"), [(Ion(14, 3, 99), "silicon-99"), (Ion(14.5), "no element")])
def test_a_nucleus_without_a_mass_is_refused_in_one_line(ion, cause):
    with pytest.raises(InputError, match=f"^[^\n]*{cause}[^\n]*$"):
        mass_ratio(ion)
