"""What the paper states. A file's name starts with its section."""
