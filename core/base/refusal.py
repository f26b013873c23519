"""The error for input that cannot be handled."""


class Refusal(ValueError):
    """Its message is advice for the user. Any other error is a bug, and is not shown as advice."""
