"""Published results under stochastic dominance. A file's name starts with its year."""
