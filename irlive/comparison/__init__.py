"""`diff`: reading what another liveness pass printed, and comparing it with the right sets."""
