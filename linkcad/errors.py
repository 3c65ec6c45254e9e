"""The errors that linkcad raises on purpose. Each carries the exit status of the command."""


class LinkcadError(Exception):
    """Root of all refusals. The message is written for the user."""

    exit_status = 2


class SpecError(LinkcadError):
    """The input cannot be read or is invalid."""


class DesignError(LinkcadError):
    """The input is valid, but no working mechanism has those numbers."""

    exit_status = 3


class OutputError(LinkcadError):
    """The files cannot be written where they were asked for."""
