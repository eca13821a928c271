"""Reads one car's drive, or a road's traffic, from the files that people really have.

sources turns any file into lines; table finds their header and parses them; columns decides which is which;
samples holds their numbers. From those, drive makes a Drive, and traffic a Recording.
"""
