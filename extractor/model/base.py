from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """Immutable, and strict about field names, so that a slip in an edited file is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True, defer_build=True)
