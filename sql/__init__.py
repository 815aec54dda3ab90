"""The warehouse: migrations, queries and the code that runs them."""
