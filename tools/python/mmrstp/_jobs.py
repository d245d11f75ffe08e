"""Waiting for the library's work, which runs on a thread of its own."""

import select
import threading
from collections.abc import Callable
from typing import Any

from . import _native

# How soon a signal that another thread caught, or the stop event, is noticed.
_POLL_MILLISECONDS = 20


def wait(job: _native.Job, receive: Callable[[dict[str, Any]], None] = lambda message: None,
         stop: threading.Event | None = None) -> None:
    """Passes on the job's messages until it is done. On any exception it stops the job, and still waits."""
    poller = select.poll()
    poller.register(job.fileno(), select.POLLIN)
    try:
        done = False
        while not done:
            if stop is not None and stop.is_set():
                job.request_stop()
            poller.poll(_POLL_MILLISECONDS)
            done = job.is_done()
            for message in job.take_messages():
                receive(message)
    finally:
        job.request_stop()
        while not job.is_done():
            poller.poll(_POLL_MILLISECONDS)
            job.take_messages()
