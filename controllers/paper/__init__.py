"""The method of Li, Cassandras and Xiao. Begin with algorithm.py. Numbers in brackets are the paper's equations."""
