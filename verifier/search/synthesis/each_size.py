from verifier.search.synthesize_sizes import Syntheses, size_folder, synthesize_sizes

__all__ = ["Syntheses", "size_folder", "synthesize_sizes"]
