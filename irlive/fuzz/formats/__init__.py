"""The results of `test` and `bench` as text, as values and as JSON or CSV."""
