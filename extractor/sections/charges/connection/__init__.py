"""Connection fees: by capacity for gas, by diameter for heat, and by power for electricity."""
