"""Testing and timing a user's pass: `generate`, `test` and `bench`.

testing.py      Takes `test` through its steps.
benching.py     Takes `bench` through its steps.
generate/       Makes seeded random programs.
run/            Runs the user's pass on them, and judges or times each run.
reduce/         Makes a failing program small.
formats/        Writes the results.
unusual.py      Tells what a program has that no front end emits.
renaming.py     Changes names and numbers, and layout.py the layout, to generate and to reduce.
piglet_tree.py  Gives all of those a syntax tree of nested Piglet.
"""
