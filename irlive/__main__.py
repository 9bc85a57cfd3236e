"""Lets `python -m irlive` do what the `irlive` command does."""

from irlive.cli import script

if __name__ == "__main__":
    script()
