"""What goes wrong in a call from Python."""


class InputError(ValueError):
    """A name, an option, a point or a folder cannot be used. The message gives the cause and the way out."""


class SimulationError(RuntimeError):
    """A replication failed. The problem can still be used."""
