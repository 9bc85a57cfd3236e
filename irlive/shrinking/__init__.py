"""Making a failing program small. `loop.py` drives; each file in `ways/` is one way to shrink."""
