"""VBA wrappers: one line each, which hands the call to a dispatcher."""

from xlspread.excel.functions import FUNCTIONS
from xlspread.excel.registry import WorksheetFunction

# A VBA function of a name and an array of arguments, which passes them on to `udfs.xs_call`.
DISPATCHER = "XlspreadCall"


def wrappers_source() -> str:
    return "\n".join(map(_wrapper, FUNCTIONS.values()))


def _wrapper(function: WorksheetFunction) -> str:
    name, arguments = function.name, function.arguments
    declared = ", ".join(("Optional " if a.is_optional else "") + a.name for a in arguments)
    passed = ", ".join(argument.name for argument in arguments)
    return (
        f"Public Function {name}({declared})\n"
        f'    {name} = {DISPATCHER}("{name}", Array({passed}))\n'
        "End Function\n"
    )
