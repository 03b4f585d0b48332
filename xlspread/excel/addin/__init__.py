"""The VBA side of the worksheet functions."""
