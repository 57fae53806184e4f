"""What all layouts of a table share: its header, its titles, and the rows around the ballots."""
