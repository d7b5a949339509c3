"""Text and foreign objects, in and out."""
