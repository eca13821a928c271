"""The rules of the game, with no window: challenges, scores, and the endless highway."""
