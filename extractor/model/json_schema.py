"""The JSON Schema files in schemas/. Rewrite them with `make schemas`."""

import json
import sys
from pathlib import Path

from extractor.model.decision import Decision
from extractor.model.golden import Golden


def schema_files() -> dict[str, str]:
    schemas = {"decision.schema.json": Decision.model_json_schema(), "golden.schema.json": Golden.model_json_schema()}
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {name: json.dumps(dialect | schema, indent=2, ensure_ascii=False) + "\n" for name, schema in schemas.items()}


if __name__ == "__main__":
    for name, text in schema_files().items():
        Path(sys.argv[1], name).write_text(text, encoding="utf-8")
