"""Testing a user's pass: `generate` and `test`.

testing.py      Takes `test` through its steps.
generate/       Makes seeded random programs.
run/            Runs the user's pass on them, and judges each run.
reduce/         Makes a failing program small.
formats.py      Writes the results.
unusual.py      Tells what a program has that no front end emits.
restyling.py    Changes names, numbers and layout, to generate and to reduce.
piglet_tree.py  Gives all of those a syntax tree of nested Piglet.
"""
