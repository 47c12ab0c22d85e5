"""Text templates and translations, and the code that loads and formats them."""
