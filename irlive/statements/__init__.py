"""The public form of statements, for passes that read and write them."""
