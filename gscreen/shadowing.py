"""Python looks in the working folder first, so a user's own fits.py would be imported in place of our `fits`."""

import os
import sys
from importlib.util import find_spec

__all__: list[str] = []

_PACKAGES = ("nrqed", "allorder", "fits")


def _hidden_by(package: str) -> str | None:
    """What Python would import, or has imported, in place of the package that is installed beside gscreen."""
    own = os.path.join(os.path.dirname(os.path.dirname(__file__)), package, "__init__.py")
    if package in sys.modules:
        found = getattr(sys.modules[package], "__file__", None)
    else:
        found = getattr(find_spec(package), "origin", None)
    return (
        found if found and os.path.isfile(own) and os.path.realpath(found) != os.path.realpath(own) else None
    )


def require_own_packages(module: str | None = None) -> None:
    """Refuse to go on if a package is hidden that the module needs. All of them need `nrqed`."""
    for package in _PACKAGES if module else _PACKAGES[:1]:
        if not (file := _hidden_by(package)):
            continue
        if module and package != "nrqed":
            from nrqed.runtime.sources import modules_behind

            if not any(name.partition(".")[0] == package for name in modules_behind(module)):
                continue
        raise ImportError(
            f"{file} hides gscreen's own package {package!r}; rename it, or work in another folder",
            name=package,
        )
