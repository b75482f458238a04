"""What can be asked of a diagram: its energy, or the derivative of that in an operator. One file each."""
