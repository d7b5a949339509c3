"""Experiments on a device: their circuits, what to expect of them, and how significant they are."""
