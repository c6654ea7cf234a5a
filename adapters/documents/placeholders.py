"""Text that stands where a value is still to come."""

import re

_PLACEHOLDER = re.compile(
    r"tb[acd]|todo|tobe(determined|decided|confirmed|added|advised|completed)|pending|unknown|placeholder|"
    r"x+|loremipsum.*|adeterminer|àdéterminer|àvenir|inconnue?|"
)


def is_placeholder(text: str) -> bool:
    """Whether a text is blank, mere punctuation, or a placeholder such as 'TBD'."""
    return _PLACEHOLDER.fullmatch(re.sub(r"[\W_]", "", text[:200].casefold())) is not None
