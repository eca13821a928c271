"""Simulated traffic, stepped together as arrays. flow.py is the way in, and docs/traffic.md gives the models."""
