"""Second routes to the derived formulas. Nothing here imports a derivation or uses its method."""

__all__: list[str] = []
