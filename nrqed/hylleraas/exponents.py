"""Exponents α/Z that minimise the energy, as written by `python examples/hylleraas_exponents.py`.

They choose the basis and nothing else: any others give the same results, more slowly.
"""

__all__: list[str] = []

# [Z][sector] -> electrons 1, 2, 3
OPTIMISED: dict[int, dict[str, tuple[float, float, float]]] = {
    3: {
        "pair": (1.379, 1.571, 0.215),
        "r13": (0.994, 0.938, 0.446),
        "r23": (0.899, 0.904, 0.267),
        "both": (1.111, 1.224, 0.500),
        "both, r3": (0.895, 0.766, 0.490),
        "compact triplet": (1.298, 0.955, 0.968),
        "tight pair": (2.846, 3.001, 0.209),
    },
    14: {
        "pair": (1.417, 1.518, 0.407),
        "r13": (0.994, 0.944, 0.772),
        "r23": (0.897, 0.989, 0.600),
        "both": (0.990, 1.303, 0.801),
        "both, r3": (0.924, 0.860, 0.737),
        "compact triplet": (1.540, 1.071, 1.203),
        "tight pair": (2.761, 2.894, 0.389),
    },
    100: {
        "pair": (1.323, 1.405, 0.451),
        "r13": (0.974, 0.912, 0.798),
        "r23": (0.889, 0.972, 0.617),
        "both": (0.997, 1.302, 0.802),
        "both, r3": (0.903, 0.862, 0.742),
        "compact triplet": (1.521, 1.075, 1.208),
        "tight pair": (2.621, 2.740, 0.408),
    },
}
