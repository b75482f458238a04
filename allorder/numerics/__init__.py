"""Array types, Gauss rules and angular factors, which every other folder uses."""
