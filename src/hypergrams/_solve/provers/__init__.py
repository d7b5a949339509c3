"""Provers of lower bounds."""
