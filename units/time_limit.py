"""Stops symbolic work that runs too long. SymPy has no limit of its own, and a short formula can take years."""

import ctypes
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import InputError

# Python swallows an error that lands in a finaliser or in the collector's callback, so it is raised repeatedly.
_AGAIN_AFTER = 0.1


class TooSlowError(InputError):
    pass


@contextmanager
def time_limit(seconds: float, work: str) -> Iterator[None]:
    """Raises TooSlowError in place of whatever is running when the time is up. Limits may be nested."""

    # Each limit catches only its own, and no `except Exception` on the way can.
    class TimeIsUp(BaseException):
        pass

    can_signal = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    try:
        with (_by_signal if can_signal else _by_thread)(seconds, TimeIsUp):
            yield
    except TimeIsUp:
        raise TooSlowError(f"{work} took more than the limit of {seconds:g} s") from None


@contextmanager
def _by_signal(seconds: float, error: type[BaseException]) -> Iterator[None]:
    """Counts processor time, so a busy machine changes no verdict. It also interrupts arithmetic on huge integers."""
    outer, _ = signal.getitimer(signal.ITIMER_VIRTUAL)
    if 0 < outer <= seconds:
        yield
        return

    def stop(*_: object) -> None:
        if is_running:
            raise error

    is_running, handler = True, signal.signal(signal.SIGVTALRM, stop)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds, _AGAIN_AFTER)
        yield
    finally:
        is_running = False
        left, _ = signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler or signal.SIG_DFL)
        if outer:
            signal.setitimer(signal.ITIMER_VIRTUAL, outer - seconds + min(left, seconds), _AGAIN_AFTER)


@contextmanager
def _by_thread(seconds: float, error: type[BaseException]) -> Iterator[None]:
    """For Windows and for threads. It counts time by the clock."""
    thread, ended = ctypes.c_ulong(threading.get_ident()), threading.Event()

    def watch() -> None:
        ended.wait(seconds)
        while not ended.is_set():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(error))
            ended.wait(_AGAIN_AFTER)

    try:
        threading.Thread(target=watch, daemon=True).start()
        yield
    finally:
        ended.set()
