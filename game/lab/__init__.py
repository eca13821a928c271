"""Experiments: batches, the reproduction of the paper, stress tests, studies and reports."""
