"""Running a user's function so that its answer depends on neither chance nor the order of a set."""
