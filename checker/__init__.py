"""Check airborne LiDAR deliveries against standards."""
