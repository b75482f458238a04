import numpy as np
import pytest

from nrqed.errors import InputError, one_of


def test_a_choice_is_returned_as_it_is_listed():
    assert one_of("gauge", "coulomb", {"feynman": 0, "coulomb": 1}) == "coulomb"
    assert type(one_of("shell", np.int64(2), (1, 2))) is int


@pytest.mark.parametrize("given", ["Quick", "", None, 1, ["quick"], {}, np.array(["quick", "high"])])
def test_anything_else_is_refused_with_the_choices(given):
    with pytest.raises(InputError, match="the precision must be one of quick, high, not "):
        one_of("precision", given, ("quick", "high"))
