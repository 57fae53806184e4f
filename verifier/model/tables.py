from verifier.model.instance_tables import capped, instance_tables, outcome_table, representative_text

__all__ = ["capped", "instance_tables", "outcome_table", "representative_text"]
