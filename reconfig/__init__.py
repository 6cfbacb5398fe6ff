"""reconfig."""
