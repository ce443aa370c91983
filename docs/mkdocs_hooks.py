"""What MkDocs must do to the manual's pages, which are written to be read as plain files too."""

import re

from latex2mathml.converter import convert

#: A code block or a code span, which is left alone; or a formula between one or two dollar signs.
CODE_OR_FORMULA = re.compile(r"```.*?```|`[^`]*`|(\$\$?)([^$]+?)\1", re.DOTALL)
LINK_OUT_OF_THE_MANUAL = re.compile(r"\[([^\]]+)\]\(\.\./([^)]+)\)")


def on_page_markdown(markdown, **_):
    """Name the repository's other files by their paths, and set the formulas as MathML."""
    markdown = LINK_OUT_OF_THE_MANUAL.sub(r"\1 (`\2` in the repository)", markdown)
    return CODE_OR_FORMULA.sub(_as_mathml, markdown)


def _as_mathml(found):
    if not found[1]:
        return found[0]
    if found[1] == "$$":
        return convert(found[2], display="block")
    return f"<span>{convert(found[2])}</span>"  # or one that opens a line would end its paragraph
