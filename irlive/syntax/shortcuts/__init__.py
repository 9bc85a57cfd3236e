"""The lexer's short cuts: many plainly written statements or procedures become one token.

PLY costs microseconds a token, which would be nine tenths of a large file's time. Flat code is
read by its forms (`flat.py`), and nested Piglet by descent (`nested.py`). Both are safe because:

- They start only where the grammar takes what they read, and leave the parser in step.
- They raise no error. At anything unusual they stop, and ordinary tokens take over.

tests/syntax/test_shortcuts.py holds them to the same statements and errors as the long way.
"""
