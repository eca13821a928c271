"""Rounds in recorded traffic.

casting chooses whose places C and H take; staging turns that into a round; comparison sets C beside the real driver.
"""
