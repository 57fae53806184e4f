"""One small reader for each layout of table. `choosing` lists them."""
