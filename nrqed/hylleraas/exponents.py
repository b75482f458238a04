"""Exponents α/Z that minimise the energy, as written by `python examples/hylleraas_exponents.py`.

They choose the basis and nothing else: any others give the same results, more slowly.
"""

__all__: list[str] = []

# [Z][sector] -> electrons 1, 2, 3
OPTIMISED: dict[int, dict[str, tuple[float, float, float]]] = {
    3: {
        "pair": (1.379, 1.571, 0.215),
        "r13": (1.012, 0.939, 0.441),
        "r23": (0.913, 0.916, 0.269),
        "both": (1.109, 1.210, 0.480),
        "both, r3": (0.865, 0.776, 0.489),
        "compact triplet": (1.299, 0.941, 0.955),
        "tight pair": (2.831, 2.988, 0.209),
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
}
