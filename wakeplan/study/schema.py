"""The study file as a JSON Schema, for editors. It checks keys and kinds of value, and no more."""

import inspect
import re
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from wakeplan.campaign.rules.table import GO_RULES, SET_RULES
from wakeplan.ledger.hire import TERMS
from wakeplan.study.model import Study

Schema = dict[str, Any]
TEXT: Schema = {"type": "string"}
#: The shorthand that each validator accepts besides the type that it returns, by validator name.
SHORTHANDS: dict[str, Schema] = {
    "_as_points": {"type": "object", "additionalProperties": {"type": "number"}},
    "_date_span": TEXT,
    "absence": TEXT,
}
#: The single words that a study may write in place of a whole section, by the section's class.
IN_A_WORD = {"HireSettings": list(TERMS), "ForecastError": ["measured"]}


class _AsWritten(GenerateJsonSchema):
    """A schema generator that also accepts the shorthands which a study file may use."""

    def function_before_schema(self, schema: Any) -> Schema:
        made, name = super().function_before_schema(schema), schema["function"]["function"].__name__
        if name == "_one_or_many":
            made = made | {"items": {"anyOf": [TEXT, made["items"]]}}
        if name in ("as_list", "_one_or_many"):
            return {"anyOf": [made, made["items"]]}
        return {"anyOf": [made, SHORTHANDS[name]]} if name in SHORTHANDS else made

    def tagged_union_schema(self, schema: Any) -> Schema:
        return {"anyOf": [self.generate_inner(each) for each in schema["choices"].values()]}

    def str_schema(self, schema: Any) -> Schema:
        return super().str_schema(schema) | {"type": ["string", "number"]}

    def model_schema(self, schema: Any) -> Schema:
        made = super().model_schema(schema)
        source, keys = inspect.getsource(schema["cls"]), made.get("properties", {})
        for comment, key in re.findall(r"((?: +#: .*\n)+) +(\w+):", source):
            if key in keys:
                keys[key]["description"] = " ".join(comment.replace("#:", "").split())
        for key in keys.keys() - made.get("required", []):  # a key left blank has its default
            notes = {
                each: keys[key].pop(each)
                for each in ("description", "default")
                if each in keys[key]
            }
            keys[key] = notes | {"anyOf": [keys[key], {"type": "null"}]}
        words = IN_A_WORD.get(schema["cls"].__name__)
        return {"anyOf": [made, {"enum": words}]} if words else made

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def study_schema() -> Schema:
    schema = Study.model_json_schema(schema_generator=_AsWritten)
    strategy = schema["$defs"]["Strategy"]["properties"]
    strategy["go"]["anyOf"].insert(0, {"enum": list(GO_RULES)})  # or a rule of the user's own
    strategy["sets"]["anyOf"][0] = {"enum": list(SET_RULES)}
    schema["properties"]["strategies"].pop("default")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema
