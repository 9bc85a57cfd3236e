"""There is a function for each command. It takes a Job, calls the library and writes the result."""
