"""Who gets in: the secret links, sign-ins, and the instructor's assistants."""
