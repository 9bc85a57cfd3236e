"""`diff`: aligning a dump with the program, and explaining where it differs."""
