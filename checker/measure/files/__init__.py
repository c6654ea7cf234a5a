"""The delivered files themselves: their formats, their reference systems, and which of them to measure."""
