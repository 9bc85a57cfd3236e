"""The register allocator, which turns Spiglet into Kanga. allocate.py runs these steps in order:

workarounds.py  Rewrites what the Kanga interpreters would not run as the Piglet ones do.
assign.py       Merges the ranges of copies, and gives each range a register or a slot.
emit.py         Writes the Kanga.
"""
