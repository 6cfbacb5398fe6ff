"""The files of multi-agent path finding: MovingAI maps and tasks, and other solvers' plans."""
