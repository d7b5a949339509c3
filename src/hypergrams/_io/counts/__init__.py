"""Reading the counts that an experiment measured."""
