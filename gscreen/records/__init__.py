"""Results with their uncertainties and sources, as they are printed and kept."""

from gscreen.records.record import Quantity, Record

__all__ = ["Quantity", "Record"]
