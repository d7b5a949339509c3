"""Searches for assignments that violate few contexts."""
