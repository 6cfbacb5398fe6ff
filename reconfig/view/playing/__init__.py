"""What is shown, apart from how: the problem, its plans, the clock and the edits."""
