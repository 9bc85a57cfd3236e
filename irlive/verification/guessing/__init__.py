"""Guessing what the two texts leave open. Nothing here can make a proof unsound."""
