"""The weights that tolerate the most error. docs/optima.md gives the mathematics.

The *rate* of some weights is their degree over their total, which is half the tolerated error.
"""
