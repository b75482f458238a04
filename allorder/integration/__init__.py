"""Contours, partial waves, tasks and error budgets."""
