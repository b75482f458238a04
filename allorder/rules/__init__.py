"""The Feynman rules in which every diagram is written, and their derivative in a perturbation."""
