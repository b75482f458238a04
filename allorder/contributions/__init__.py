"""The physics: each diagram once, as a formula for the energy."""
