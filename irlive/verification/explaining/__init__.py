"""Turning the checker's failures into findings. Nothing here can change a verdict."""
