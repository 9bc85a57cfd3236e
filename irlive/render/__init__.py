"""Output formats. Each function yields text in pieces, and prints nothing."""
