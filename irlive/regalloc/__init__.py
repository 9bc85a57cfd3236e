"""Spiglet to Kanga. `allocate.py` runs the steps in order."""
