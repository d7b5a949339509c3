"""The scan of graphs in graph6 for those that hold a contextual configuration.

A compiled *sieve* rules out nearly every line. The lines that it cannot rule out are *survivors*,
and are examined in Python.
"""
