"""The fit of the Zα expansion."""

from gscreen.catalogue.declaration import Declaration, Label

__all__: list[str] = []

_LABELS = {
    "G": Label("Δg / (α² Zα)"),
    "g30": Label("the constant of G"),
    "g51": Label("the factor of (Zα)² ln(Zα)⁻²"),
    "g50": Label("the factor of (Zα)²"),
    "g60": Label("the factor of (Zα)³"),
    "delta_g50": Label("g50 less the paper's approximation"),
}

DECLARATIONS = (Declaration("fit", "Zα expansion of the screening", _LABELS),)
