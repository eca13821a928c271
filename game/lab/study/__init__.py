"""Runs participants through a protocol."""
