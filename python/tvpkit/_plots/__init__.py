"""Figures. `bands` and `selection` prepare the numbers, and do not import matplotlib."""
