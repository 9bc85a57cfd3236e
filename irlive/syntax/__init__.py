"""Bytes to statements and back: decoding, lexer, parsers, lowering and the printer."""
