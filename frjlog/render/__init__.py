"""Results as text, JSON, LaTeX, pictures, HTML and Coq."""
