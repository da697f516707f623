"""Opens a user's file, however it was saved, as text or as rows of text. Papers and measurements share it."""
