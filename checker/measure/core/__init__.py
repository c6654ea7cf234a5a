"""What every metric stands on: reading each file once, the blocks of ground, and the workers."""
