"""What a header may call a column, or an object a field. All are matched in lower case."""

import re

SIGN = re.compile(
    r"(?:\w+[ _])?(?:sign(?:s|e|o)?|sgn|parity|parities|product|vorzeichen|negative|odd|rhs)\b|±"
)
PARITY = re.compile("parity|parities|negative|odd")  # In such a column, 1 is a negative context.
WEIGHT = re.compile(r"(?:weight|coeff|coefficient|cost|prob|probability|multiplicity)s?")
REMARK = re.compile(r"remark|note|comment|descr|name|label|type|kind|group")
COUNTER = re.compile(
    r"(?:#|n|no|nr|n°|num|number|id|idx|index|row|line|context|(?:hyper)?edge|size|length|count"
    r"|eq|equation)(?:[ _](?:id|no|number))?\.?"
)


def is_known(heading: str) -> bool:
    """Whether it is a usual heading of a column that holds neither members nor signs."""
    return bool(WEIGHT.fullmatch(heading) or COUNTER.fullmatch(heading) or REMARK.match(heading))
