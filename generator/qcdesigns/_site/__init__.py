"""The static site: downloads, Markdown from templates/, and MkDocs."""
