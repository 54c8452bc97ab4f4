"""These modules run the server: they route its messages and decide when work is done."""
