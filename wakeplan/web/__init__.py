"""The desk's pages and routes. They parse requests, call `api.desk`, and fill templates."""
