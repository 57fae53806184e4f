"""Where the paper's wording needs care, and how far its theorems reach."""
