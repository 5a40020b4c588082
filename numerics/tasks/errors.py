"""The one way in which a cluster fails."""


class ClusterError(ValueError):
    """The fault lies with the scheduler or its workers, and not with the task."""
