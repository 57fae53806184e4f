"""Running claims, and the report on them: as JSON, as pages, and set against an earlier one."""
