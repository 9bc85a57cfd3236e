"""Shares a command's work between cores. The Python API never starts a process.

cores.py     Decides whether sharing pays, and cuts the work into batches.
pool.py      Runs the worker processes.
prefetch.py  Has the workers read a large text ahead of the parser.
"""
