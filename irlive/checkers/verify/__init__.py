"""`verify`: decides whether some Kanga or Spiglet is a right translation of its source.

This is translation validation: one pair of programs is proved, not the compiler that made it.
verdict.py combines two independent kinds of evidence. A *proof* covers every run, and is needed for
`proved`. A *witness* is one run that goes wrong, and is needed for `wrong`.

proof/        Proves one pair of procedures. Only a mistake here can make `proved` false.
alignment/    Guesses what to pair with what. A mistake leaves a right program unproved.
explanation/  Turns a failed proof into diagnostics. A mistake makes a message mislead.
proofs.py     Proves all procedures of a file, under the usual calling convention or its own.
grader.py     Runs both programs as the course's interpreters would, and so finds the witness.
formats.py    Writes the verdict.
"""
