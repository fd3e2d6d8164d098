"""What surrounds the tabs of every model page: sidebar, headline, toolbar and report."""
