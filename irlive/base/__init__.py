"""What every other package builds on: errors, places in a file, limits, decoding and PLY."""
