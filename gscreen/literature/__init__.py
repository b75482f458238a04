"""Published tables, measurements and radii: data with citations."""
