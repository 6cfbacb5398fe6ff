"""From a system and two states to a plan: choosing the route, comparing, verifying."""
