"""The register allocator, which turns Spiglet into Kanga. allocate.py runs these steps in order:

workarounds.py  Rewrites what the Kanga interpreters would not run as the Piglet ones do.
coalesce.py     Merges the live ranges of temps that are copied to one another.
assign.py       Gives each range a register or a slot.
emit.py         Writes the Kanga. formats.py writes the allocation as JSON.
"""
