"""Three-address basic blocks: their liveness and available expressions."""

ANALYSES = ("liveness", "available")
