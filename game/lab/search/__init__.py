"""Searches over starts and the habits of a lawful driver for a controller's worst cases."""
