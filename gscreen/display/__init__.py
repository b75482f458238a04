"""Records as text, tables, LaTeX and figures."""
