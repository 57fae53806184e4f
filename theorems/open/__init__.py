"""The paper's open problems."""
