"""`test`: running the user's pass on programs, judging its output, and shrinking a failure."""
