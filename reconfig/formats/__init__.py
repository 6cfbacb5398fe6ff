"""Files in and out: scenarios, plans, MAPF maps and paths, Newick."""
