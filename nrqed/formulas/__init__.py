"""The QED formulas in SymPy: free operators, infrared integrals and perturbation theory."""
