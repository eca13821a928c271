"""Reads the files that users write into typed, validated objects."""
