"""Reads the text of all three dialects into a Unit. Start with parser.py.

parser.py         The entry point, which also tells Kanga from the other two dialects.
words.py          The keywords of each dialect.
lexer.py          The PLY lexer.
grammar.py        Runs PLY with common_rules.py, and with piglet_rules.py or kanga_rules.py.
lowering.py       Flattens Piglet's nested expressions, and rewrites what plain Spiglet cannot have.
labels.py         Binds labels to positions.
syntax_errors.py  Words a syntax error, with a guess at what was meant.
fast_paths/       Reads large, plainly written files many statements at a time.
"""
