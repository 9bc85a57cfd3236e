"""What statements mean to liveness: where each can go next, and what it writes and reads."""
