"""Runs programs of all three dialects."""
