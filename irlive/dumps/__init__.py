"""Reading the tables that other passes print. `reading.py` hands each line to its reader.

A line is split into terms once. It is then used whole, or it is noise, or it is refused.
"""
