"""The report: what it holds, and its HTML. It needs no Streamlit, so the command makes it too."""
