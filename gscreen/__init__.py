"""The QED screening of the g factor of Li-like ions."""
