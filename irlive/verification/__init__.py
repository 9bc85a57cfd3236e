"""`verify`: is this Kanga or Spiglet a right translation of that source? See `verdict.py`.

guessing/    pairs procedures, branches and blocks; a mistake leaves a right program unproved
checking/    proves a pair under those guesses, and alone decides; a mistake makes `proved` false
explaining/  turns the checker's record into findings; a mistake makes a message mislead

`grader.py` runs both programs, for the witness that `wrong` needs.
"""
