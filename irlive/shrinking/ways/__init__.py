"""A way lists the `sites` of a specimen, and gives its text with some of them `shrunk`.

The result need not be a sound program, nor a smaller one: the loop checks both.
"""
