"""The physics: each module lists the diagrams of one contribution."""
