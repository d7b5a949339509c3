"""Hypergrams, configurations, labellings and results."""
