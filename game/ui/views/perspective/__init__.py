"""The parts of the road as a camera on it sees them."""
