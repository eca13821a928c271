"""Whoever drives a car that is no CAV: scripts, recordings, plug-ins, traffic, and a person through a device."""
