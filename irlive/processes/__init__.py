"""Running other programs, for the command line and the benchmarks. The library never does."""
