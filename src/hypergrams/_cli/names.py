"""`hypergrams list`."""

from hypergrams._cli import options
from hypergrams._cli.console import print_json


def command(as_json: options.Json = False) -> None:
    """List the named configurations."""
    from hypergrams._cli import text
    from hypergrams._families.names import FAMILIES

    names = {family.usage: family.description for family in FAMILIES}
    if as_json:
        print_json({"names": names})
    else:
        print(text.table(names.items()))
