"""Bounding the degree: searches from above, provers from below, and their schedule."""
