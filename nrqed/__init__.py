"""The Zα expansion: constants, angular algebra, SymPy derivations and the Hylleraas solver."""
