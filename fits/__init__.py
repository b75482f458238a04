"""Fits that join the all-order results to the Zα and 1/Z expansions."""
