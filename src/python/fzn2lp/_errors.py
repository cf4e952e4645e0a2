"""What can go wrong. Each error has the message of MiniZinc or of the command."""


class Error(Exception):
    """The base of this package's errors."""


class MiniZincNotFound(Error):
    """A `.mzn` model needs MiniZinc. The message says how to get it."""


class ModelError(Error):
    """The model does not compile, or is refused."""


class WrongAnswer(Error):
    """An answer set is no solution of the model."""


class SolverError(Error):
    """`fzn-clingo` has failed, or has refused the model or the rules."""


class ModelWarning(UserWarning):
    """Something has been assumed, left out or not checked."""
