"""irlive's own limits. docs/languages.md lists them for users."""

MEGABYTE = 1 << 20

INPUT_MEGABYTES = 256
NESTING = 10_000
NUMBER_DIGITS = 18  # so that every number fits a 64-bit column
ARGUMENTS = 10_000
REPORTED_ERRORS = 20

CLASSIFY_VARIABLES = 10_000_000
CLASSIFY_VARIABLES_IN_FILE = 100_000_000

WIDEST_COLUMN = 200  # in the text table; a longer cell pushes the rest of its row to the right
ROUNDS_STATEMENTS = 2000  # in one procedure

REPORT_STATEMENTS = 50_000
REPORT_SEGMENTS = 1_000_000
REPORT_PLACES = 300_000
# The largest procedures that get pictures in a report.
PICTURE_STATEMENTS = 2000
PICTURE_BLOCKS = 300
PICTURE_VARIABLES = 500
PICTURE_EDGES = 5000
PICTURE_SECONDS = 10  # for all the pictures of a report together

RUN_STEPS = 20_000_000
RUN_HEAP_BYTES = 64 * MEGABYTE
RUN_CALL_DEPTH = 200_000
RUN_STACK_VALUES = 5_000_000

TEST_PROGRAM_STATEMENTS = 3000
COMMAND_SECONDS = 10
COMMAND_OUTPUT_BYTES = 16 * MEGABYTE
SHRINK_SECONDS = 75

# `verify` gives up after this much work on a procedure, all its tries together.
PROOF_WORK = 1_000_000
PROOF_WORK_A_STATEMENT = 200
PROOF_FAILURES = 200  # after these, it looks no further
PROOF_FINDINGS = 20
