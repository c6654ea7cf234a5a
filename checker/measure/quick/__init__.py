"""The quick check: what headers, names and paperwork settle without a point being decoded."""
