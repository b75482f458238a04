"""The public calculations: which contributions make up each, and how finely they are computed."""

from allorder.calculations.self_energy import hydrogenic, screening, uehling_screening

__all__ = ["hydrogenic", "screening", "uehling_screening"]
