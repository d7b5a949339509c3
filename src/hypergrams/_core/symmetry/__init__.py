"""Isomorphisms and automorphisms, all found by one search."""
