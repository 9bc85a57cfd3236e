"""The three dialects, from text to statements and back: lexer, rules, lowering and printer."""
