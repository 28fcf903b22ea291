"""The one exception that is meant for a person to read."""


class AkortError(Exception):
    """A refusal whose message names the file, the cause and the remedy."""


def os_reason(error: OSError) -> str:
    """The system's own words for a failure, without its error number and path."""
    return (error.strerror or str(error)).lower()
