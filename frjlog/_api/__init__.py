"""The public API. Import it from `frjlog` itself."""
