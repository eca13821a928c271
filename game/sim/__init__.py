"""The world: the true H, its drivers, and one round of all four cars."""
