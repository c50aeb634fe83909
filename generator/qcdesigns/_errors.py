"""The errors that a caller can cause, and so can mend."""


class QCDesignsError(ValueError):
    """Bad input. The message names the cause and the way out."""


class NotALabelError(QCDesignsError):
    """The text does not have the form of a label."""


class NotInCatalogError(QCDesignsError, LookupError):
    """The request is well formed, but the catalog has no such design."""
