"""Loading a user's file, and turning what it holds into rules and axioms."""
