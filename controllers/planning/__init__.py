"""`anticipating`: it reads the driver, chooses a gap, and plans its way in."""
