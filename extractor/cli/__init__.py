"""Private. The `taryfa` command: one module for each subcommand."""
