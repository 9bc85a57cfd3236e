"""What the courses' own tools take and do, for `check --as`, `run --strict` and `verify`."""
