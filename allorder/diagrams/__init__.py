"""Diagrams as data, and their reduction to rings."""
