"""How a record shows itself in a notebook.

Jupyter asks the record, but the layout belongs to `gscreen.display`, which stands above the records. So the top of the
package enters a function for each form here, and a record only looks it up.
"""

from collections.abc import Callable
from typing import Any

__all__: list[str] = []

VIEWS: dict[str, Callable[[Any], str]] = {}
