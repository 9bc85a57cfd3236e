"""Runs the command line with the fast readers turned off: `ply_alone.py ARGUMENT...`."""

import sys

from irlive.cli import script
from irlive.ir.reading import parser

parser.LOADING_FAST_PATHS_PAYS_FROM = sys.maxsize
script()
