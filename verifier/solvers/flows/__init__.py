"""Transportation problems and their decomposition into matchings."""
