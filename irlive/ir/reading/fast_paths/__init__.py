"""The lexer's fast paths, which turn many plainly written statements into one token.

PLY takes microseconds for each token, which would be most of a large file's time. So flat.py reads
flat code by its recurring forms, and nested.py reads Piglet by recursive descent. They repeat what
the PLY rules do, and are kept for their speed (see docs/architecture.md). They are safe because:

- They start only where the grammar accepts what they read, so the parser stays in step.
- They raise no error. At anything unusual they stop, and ordinary tokens take over.

chooser.py starts them, and lets several cores do their reading.
tests/ir/test_fast_paths.py holds them to the same statements and errors as PLY alone gives.
"""
