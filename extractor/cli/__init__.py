"""The `taryfa` command: its subcommands, the options that they share, and what they draw."""
