"""Liveness, and everything derived from it. Variables are still ints here."""
