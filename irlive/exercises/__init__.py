"""Two classroom exercises with small languages of their own: `blocks` and `classify`.

Neither uses the Piglet family. formats.py writes their results.
"""
