"""Rewrites that keep what a program does: folding, tidying jumps, dropping dead code."""
