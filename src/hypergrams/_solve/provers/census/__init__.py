"""The census: all good assignments of a section up to symmetry, each completed by max-cut.

The argument is B. W. Jonah's, applied at every step of a flag of sections. See docs/census.md.
"""
