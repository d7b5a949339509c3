"""The public functions and classes: they accept a source, check options and call down."""
