"""The nonrelativistic states of two and three electrons, from the Hylleraas solver."""

from gscreen.catalogue.declaration import Declaration, Label, RecordSet
from gscreen.inputs.ions import HELIUM_LIKE, LITHIUM_LIKE
from gscreen.literature.published import TABLE_I

__all__: list[str] = []

HYLLERAAS_Z = (*TABLE_I, 20, 32, 54, 82, 100)  # The heavy ions pin down the 1/Z series.

DECLARATIONS = (
    Declaration(
        "fermi",
        "nonrelativistic state, atomic units",
        labels={
            "energy": Label("energy", symbol="E"),
            "delta": Label("⟨Σ δ³(r)⟩_F", symbol=r"\langle\sum_a \delta^3(\mathbf{r}_a)\rangle_F"),
            "q3": Label("⟨Σ Q⁽³⁾⟩_F", symbol=r"\langle\sum_a Q_a^{(3)}\rangle_F"),
            "g2": Label("the term of order α² in g, over α²", symbol="g^{(2)}"),
            "operator": Label("⟨Σ O⟩"),
            "operator_fermi": Label("⟨Σ O⟩_F"),
        },
        function="nrqed.hylleraas:bound_state",
        electrons=(LITHIUM_LIKE, HELIUM_LIKE),
        required=("energy", "delta", "q3"),
        shipped=(
            RecordSet("fermi/Z{Z:03}.json", HYLLERAAS_Z, "high", test_precision="standard"),
            RecordSet("fermi_g2/standard.json", HYLLERAAS_Z, "standard"),  # Those at high lack g2.
        ),
    ),
)
