"""Monte Carlo replication."""
