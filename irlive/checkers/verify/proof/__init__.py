"""The checker, which proves that a target procedure does what its source does, on every path.

The model
---------
A statement is an *event* if it can be observed or decides the way on: PRINT, HSTORE, HALLOCATE,
CALL, CJUMP, ERROR and the exit. All other statements only compute and copy. The target is right if
every run of it has the same events as the source's run, in the same order and with the same
operands, and nothing in between faults. How it moves values around is its own business.

So the two procedures are merged into one *product program*. It runs the source up to its next
event and then the target up to its own, and states a *proof obligation* for each pair of operands
that must be equal. Whatever an event yields, such as a call's result or the changed heap, is one
opaque value that both sides receive.

The product is then put in SSA form. Copies, spills and reloads vanish there, so a temp and the
register that holds it become the same value. Most obligations are therefore trivial. The rest
follow from constant propagation, from equal operations on equal operands, or edge by edge at a phi.

Why it is sound
---------------
Take any run, and assume that the two sides have agreed on their first n events. Then they have the
same heap, and have received the same results, so the opaque values are truly shared. The product's
path describes both runs up to the next event, and its obligations say that this one agrees too. By
induction all of them do. A call is assumed to keep the calling convention. That is justified as
the callee's own proof has the convention among its obligations.

Three more checks close the gaps in that argument. The target may compute only what cannot fault, or
what the source has already computed. The source must not loop without an event while the target
waits. And the source must not need a value that it never has, for anything equals an unset value.

The alignment, which says what branches one side may lack, is not trusted. Each of its claims
becomes an obligation or a path of the product, so a bad guess can only make the proof fail.
docs/verify.md states the theorem for users.

The files
---------
inputs.py        What the checker is given: the two files, a convention, an alignment and a budget.
instructions.py  The language of the product program.
sides.py         How Spiglet and Kanga each name variables, pass arguments and return.
product.py       Builds the product program.
ssa.py           Puts it in SSA form.
constants.py     Finds the constants, and the blocks that can be reached.
equality.py      Proves two values equal.
checker.py       Checks every obligation, and closes the three gaps.
headers.py       Checks the headers and names, which do not depend on the path.
"""
