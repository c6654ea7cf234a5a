"""The design of the checkpoint survey: distribution, siting and independence."""
