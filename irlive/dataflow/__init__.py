"""A gen/kill solver on sparse bit vectors. It knows no IR: nodes and facts are ints."""
