"""Reading instances from JSON, tables and PrefLib files."""
