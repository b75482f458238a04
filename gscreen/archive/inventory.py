"""Which records ship with gscreen, as the requests that they answer."""

from typing import NamedTuple

from gscreen.catalogue import CATALOGUE
from gscreen.catalogue.declaration import RecordSet
from gscreen.inputs.ions import Ion
from gscreen.inputs.radii import default_nucleus
from gscreen.solvers.request import Request, request

__all__: list[str] = []


class Series(NamedTuple):
    """One set of records of one calculation."""

    command: str
    records: RecordSet

    def file(self, Z: float) -> str:
        return self.records.file.format(Z=Z)

    def _request(self, Z: int) -> Request:
        precision, settings = self.records.precision, dict(self.records.settings)
        if self.records.radius:
            settings |= default_nucleus(Ion(Z), self.records.radius)
        return request(
            self.command, Z, precision=precision(Z) if callable(precision) else precision, **settings
        )

    def requests(self) -> list[Request]:
        return [self._request(Z) for Z in self.records.charges]


SERIES = tuple(Series(command, records) for command, each in CATALOGUE.items() for records in each.shipped)
