"""The parts of the road as they look from above."""
