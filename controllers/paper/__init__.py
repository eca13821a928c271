"""The method of Li, Cassandras and Xiao: the ellipses, the events, the QP, and its three controllers."""
