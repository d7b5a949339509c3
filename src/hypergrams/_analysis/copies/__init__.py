"""The copies of a hypergram among Pauli words. docs/classifying.md gives the mathematics.

A *labelling* here gives the vertices distinct words, none the identity, that have the products of H
and the anticommutations of G. A *copy* is the set of contexts that a labelling gives. Each copy
comes from as many labellings as the hypergram has automorphisms.
"""
