"""The structure of a configuration or a result, and its small contextual parts."""
