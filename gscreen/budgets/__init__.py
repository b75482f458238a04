"""Records put together into rows and totals, with their correlated uncertainties."""
