"""Nuclei, potentials, states, perturbation theory among them, and the exchanged photon."""
