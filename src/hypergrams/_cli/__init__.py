"""The command line: one thin module a command, which parses, calls `_api` and prints.

To add a command, give it a row in `main.COMMANDS`, and a module of the same name that has a
function `command`. `groups` explains how commands share groups of options.
"""
