"""What-if studies as plain data, and running them. The pages, the report, Python and the commands all come here."""
