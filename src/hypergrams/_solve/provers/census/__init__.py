"""The census: all good assignments of a section up to symmetry, each completed by max-cut.

An *even set* of vertices meets every line evenly, so negating it changes no line. A *section* is
what is left of the vertices after removing some even sets, with the lines inside it. The prover
takes a chain of sections from the whole down to nothing. An assignment with few violations has few
on some copy of the next section, so the good assignments of each section are found by extending
those of the next. The argument is B. W. Jonah's, applied at every level. See docs/census.md.
"""
