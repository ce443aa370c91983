"""One reader per weather format. Each gives `Sheet`s, and converts nothing."""
