"""Self-energy corrections to all orders in Zα."""
