"""The three commands that judge a user's work.

lint/    `check` finds what is wrong or wasteful in one program.
diff/    `diff` compares the live sets that a user's pass printed with the right ones.
verify/  `verify` proves that a user's Kanga or Spiglet is a right translation of its source.

mutations.py lists the mistakes of a liveness pass, which `diff` names and `test` aims at.
"""
