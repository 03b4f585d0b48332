"""xlwings' real COM server, CallUDF and conversion, with pywin32 stood in for off Windows.

It runs as its own process, which answers one JSON line for each JSON line that it is sent.
"""

import ctypes
import datetime
import json
import subprocess
import sys
from contextlib import contextmanager
from unittest import mock

MISSING = -2147352572  # how COM passes an argument that was left out
_PYWIN32 = """pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone
win32com win32com.client win32com.server win32com.server.dispatcher win32com.server.policy
win32com.server.util"""


@contextmanager
def xlwings_host():
    """Gives `call(name, *arguments)`. A datetime is sent as {"datetime": its ISO text}."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-P", __file__], **pipes) as process:

        def call(name, *arguments):
            print(json.dumps([name, arguments]), file=process.stdin, flush=True)
            answer = json.loads(process.stdout.readline())
            assert "exception" not in answer, answer["exception"]
            return answer["result"]

        yield call


def _stand_in_for_pywin32():
    import xlwings

    for name in _PYWIN32.split():
        sys.modules[name] = mock.MagicMock(name=name, __file__=name)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])
    sys.modules["pywintypes"].TimeType = datetime.datetime
    sys.modules["win32com.server.util"].unwrap.side_effect = ValueError("not a COM object")
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    libraries = dict.fromkeys(("oledll", "windll", "PyDLL"), mock.DEFAULT)
    with mock.patch.multiple(ctypes, create=True, **libraries):
        from xlwings import _xlwindows, udfs
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret


def _as_com(value):
    if isinstance(value, dict):
        return datetime.datetime.fromisoformat(value["datetime"])
    return tuple(map(_as_com, value)) if isinstance(value, list) else value


def _imported_vba():
    """What xlwings' own "Import Functions" button would write."""
    import io

    from xlwings import udfs

    source = io.StringIO()
    module = udfs.get_udf_module("xlspread.udfs", None)
    udfs.generate_vba_wrapper("xlspread.udfs", module, source, mock.Mock(Name="book.xlsm"))
    return source.getvalue()


def _serve():
    if sys.platform != "win32":
        _stand_in_for_pywin32()
    from xlwings.com_server import XLPython

    for line in sys.stdin:
        name, arguments = json.loads(line)
        try:
            if name == "imported_vba":
                result = _imported_vba()
            else:
                result = XLPython().CallUDF("xlspread.udfs", name, _as_com(arguments))
            # Strict JSON refuses what COM would: numpy types, NaN and infinity.
            print(json.dumps({"result": result}, allow_nan=False), flush=True)
        except Exception as error:
            print(json.dumps({"exception": repr(error)}), flush=True)


if __name__ == "__main__":
    _serve()
