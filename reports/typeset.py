"""Mathematics for offline HTML: MathML, and the font that browsers need to draw it."""

import re
from base64 import b64encode
from functools import cache
from pathlib import Path

from markupsafe import Markup
from math_core import LatexError, LatexToMathML

_CONVERTER = LatexToMathML(fancy_error=False)


@cache
def mathml(latex: str) -> Markup:
    """Browsers do not break a line inside <math>, so each term gets its own. What cannot be typeset stays as typed."""
    # An accent's bar all but merges into a capital letter.
    wide_bars = re.sub(r"\\bar(?![A-Za-z])", r"\\overline", latex)
    try:
        terms = _terms(wide_bars)
        return Markup("".join(_CONVERTER.convert_with_local_state(term, displaystyle=True) for term in terms))
    except LatexError:
        return Markup("<code>{}</code>").format(latex)


def _terms(latex: str) -> list[str]:
    terms, depth = [""], 0
    for piece in re.findall(r"\\(?:left|right)\b\s*(?:\\.|.)|\\[A-Za-z]+|\\.|.", latex, re.DOTALL):
        depth += piece.startswith(("\\left", "{", "(", "[")) - piece.startswith(("\\right", "}", ")", "]"))
        if depth == 0 and piece in "+-" and re.search(r"[^-+=<>^_*/,\s]\s*$", terms[-1]):
            terms.append("{}")
        terms[-1] += piece
    return terms


@cache
def font_face() -> Markup:
    font = b64encode((Path(__file__).parent / "fonts/stix-two-math-subset.woff2").read_bytes()).decode()
    return Markup(
        "/* STIX Two Math, © The STIX Fonts Project Authors, SIL Open Font License 1.1 */\n"
        f'@font-face {{ font-family: "Report Math"; src: url(data:font/woff2;base64,{font}) format("woff2"); }}'
    )
