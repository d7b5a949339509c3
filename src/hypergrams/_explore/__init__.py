"""Explorations of the space of hypergrams, which are the `search_*` functions, and their store.

A *find* is a configuration that an exploration met, with proved bounds on its degree.
"""
