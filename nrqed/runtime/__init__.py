"""What compiled and cached code needs of the machine."""
