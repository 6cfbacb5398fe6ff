"""The `reconfig` command: one module a subcommand. Only this layer prints or exits."""
