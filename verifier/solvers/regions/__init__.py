"""Running a function on unknown reals, and the convex regions that its branches cut out."""
