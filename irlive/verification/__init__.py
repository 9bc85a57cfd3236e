"""`verify`: is this Kanga a right allocation of that source? `verdict.py` runs the steps in order.

An event is a statement that can be observed or that decides the way: CJUMP, HSTORE, CALL, PRINT,
HALLOCATE, ERROR and the exit. The proof walks both procedures from event to event, evaluating what
lies between symbolically, and requires that each event's operands are equal on the two sides.
Where paths meet, only the equalities that hold on all of them are kept, to a fixed point.
"""
