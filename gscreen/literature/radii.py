"""Measured root-mean-square charge radii of nuclei, in fm, by (Z, A)."""

from gscreen.literature.published import literature

__all__: list[str] = []

_ANGELI = "Angeli and Marinova, At. Data Nucl. Data Tables 99, 69 (2013)"
# The first isotope of an element here is its default.
MEASURED_RADII = {
    (1, 1): literature("0.8414(19)", "CODATA 2018"),
    (1, 2): literature("2.12799(74)", "CODATA 2018"),
} | {
    nucleus: literature(radius, _ANGELI)
    for nucleus, radius in {
        (2, 4): "1.6755(28)",
        (3, 7): "2.444(42)",
        (4, 9): "2.519(12)",
        (6, 12): "2.4702(22)",
        (8, 16): "2.6991(52)",
        (10, 20): "3.0055(21)",
        (12, 24): "3.0570(16)",
        (14, 28): "3.1224(24)",
        (18, 40): "3.4274(26)",
        (20, 40): "3.4776(19)",
        (20, 48): "3.4771(20)",
        (24, 52): "3.6452(42)",
        (32, 74): "4.0742(12)",
        (40, 90): "4.2694(10)",
        (50, 118): "4.6393(19)",
        (54, 132): "4.7859(48)",
        (70, 174): "5.3108(60)",
        (82, 208): "5.5012(13)",
        (92, 238): "5.8571(33)",
    }.items()
}
