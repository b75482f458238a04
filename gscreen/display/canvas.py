"""The class of our figures. Importing it loads matplotlib."""

import io
from typing import Any

import matplotlib
from matplotlib.figure import Figure

__all__: list[str] = []

_TRUETYPE = 42  # Publishers refuse matplotlib's default, the fonts of Type 3.


class PaperFigure(Figure):
    """A figure that is fit for a journal however it is saved, and that IPython shows without pyplot's backend."""

    def savefig(self, *arguments: Any, **settings: Any) -> None:
        with matplotlib.rc_context({"pdf.fonttype": _TRUETYPE, "ps.fonttype": _TRUETYPE}):
            super().savefig(*arguments, **settings)

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        self.savefig(stream, format="png", dpi=100)
        return stream.getvalue()
