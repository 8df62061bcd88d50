"""Asking a web service for JSON: trying again when that may help, and naming the cause if not."""

import datetime
import json
import re
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import Any

import tenacity

from brinflation.errors import DownloadError

MOST_BYTES = 100_000_000
LONGEST_WAIT = 60

_BY_HAND = "Download the file in a browser, and open it with read_series"


class Refused(DownloadError):
    """A reply that says no to what was asked."""

    def __init__(self, status: int, detail: str) -> None:
        super().__init__(
            f"the request was refused with status {status} ({detail!r}). Check the code"
        )
        self.status, self.detail = status, detail


class WebPage(DownloadError):
    """A page for people, where data should have been."""


class _Passing(Exception):
    """A fault that asking again may mend, after ``wait`` seconds if the service named a time."""

    def __init__(self, cause: str, wait: float = 0) -> None:
        super().__init__(cause)
        self.wait = wait


def get_json(
    url: str,
    timeout: float,
    waits: Sequence[float],
    may_pass: Callable[[BaseException], bool] = lambda _: False,
) -> Any:
    """The reply's content. After a fault that may pass, wait each of ``waits`` and try again.

    ``may_pass`` picks out the refusals that, from this service, may only mean "not so fast".
    """

    def pause(state: tenacity.RetryCallState) -> float:
        fault = state.outcome.exception() if state.outcome else None
        return max([*waits, 0][state.attempt_number - 1], getattr(fault, "wait", 0))

    retrying = tenacity.Retrying(
        retry=tenacity.retry_if_exception(lambda e: isinstance(e, _Passing) or may_pass(e)),
        wait=pause,
        stop=tenacity.stop_after_attempt(tries := len(waits) + 1),
        reraise=True,
    )
    try:
        return retrying(lambda: _content(*_ask(url, timeout)))
    except _Passing as fault:
        raise DownloadError(
            f"no usable reply in {tries} tries ({fault}). Try again later"
        ) from None


def _ask(url: str, timeout: float) -> tuple[int, Mapping[str, str], bytes]:
    import requests

    deadline, body = time.monotonic() + timeout, bytearray()
    headers = {"Accept": "application/json"}
    try:
        with requests.get(url, headers=headers, timeout=timeout, stream=True) as reply:
            if url.startswith("https:") and not reply.url.startswith("https:"):
                raise DownloadError(f"the service sent us on to an insecure address. {_BY_HAND}")
            for chunk in reply.iter_content(4096):
                body += chunk
                if len(body) > MOST_BYTES:
                    raise DownloadError("the reply is too large. Ask for a narrower series")
                if time.monotonic() > deadline:
                    raise requests.Timeout
    except requests.exceptions.SSLError as error:
        raise _insecure(str(error)) from None
    except requests.exceptions.ProxyError:
        raise DownloadError("the proxy did not connect. Check HTTPS_PROXY") from None
    except requests.Timeout:
        raise _Passing("timed out") from None
    except requests.RequestException:
        raise _Passing("the connection failed") from None
    return reply.status_code, reply.headers, bytes(body)


def _insecure(error: str) -> Exception:
    if "CERTIFICATE_VERIFY_FAILED" in error:
        return DownloadError(
            "the service's TLS certificate could not be verified. Upgrade certifi or, if your "
            f"network has its own authority, name that in REQUESTS_CA_BUNDLE. Or else: {_BY_HAND}"
        )
    if "EOF" in error:
        return _Passing("the TLS connection was cut")
    reason = re.search(r"\[SSL: (\w+)\]|$", error)
    said = f" ({reason[1]})" if reason and reason[1] else ""
    return DownloadError(
        f"no secure TLS connection could be agreed with the service{said}. {_BY_HAND}"
    )


def _content(status: int, headers: Mapping[str, str], body: bytes) -> Any:
    start = body[:20_000].decode("utf-8-sig", "replace").lower()
    page = bool(re.match(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)", start))
    challenge = re.search("just a moment|challenge-platform|cf[-_]chl", start) and page
    behind = "cloudflare" in f"{headers.get('Server', '')} {start}".lower()
    if "cf-mitigated" in headers or challenge or (status == 403 and behind):
        raise DownloadError(
            f"Cloudflare, which guards the service, admits only browsers (status {status}). "
            f"{_BY_HAND}"
        )
    if status in (401, 403, 407):
        raise DownloadError(
            f"the service or your network denies access (status {status}). {_BY_HAND}"
        )
    # Olinda wraps an error in a comment, and may give its status only there.
    if wrapped := re.fullmatch(rb"\s*/\*(.*)\*/\s*", body, re.S):
        body, code = wrapped[1], re.search(rb'"codigo"\s*:\s*(\d{3})', wrapped[1])
        status = int(code[1]) if code and status == 200 else status
    if 400 <= status < 500 and status not in (408, 429):
        raise Refused(status, _complaint(body))
    if status != 200:
        if (wait := _retry_after(headers.get("Retry-After", ""))) > LONGEST_WAIT:
            raise DownloadError(
                f"the service is busy (status {status}), and asks us to wait {wait:.0f} seconds. "
                "Try again after that"
            )
        raise _Passing(f"status {status}" + (f", {_complaint(body)!r}" if wrapped else ""), wait)
    if page:
        raise WebPage(
            "the reply is a web page. The service may be down, or your network may want a login"
        )
    try:
        content = json.loads(body)
    except (ValueError, RecursionError):
        raise _Passing("the reply is not JSON") from None
    if isinstance(content, dict) and (keys := content.keys() & {"error", "erro"}):
        raise Refused(status, _complaint(body) if content[keys.pop()] else "")
    return content


def _retry_after(header: str) -> float:
    """The seconds to wait, which a service gives as a number or as a date."""
    if re.fullmatch(r"\d{1,9}(\.\d+)?", header.strip()):
        return float(header)
    with suppress(ValueError, TypeError, OverflowError):
        when = parsedate_to_datetime(header)
        return when.replace(tzinfo=when.tzinfo or datetime.UTC).timestamp() - time.time()
    return 0


def _complaint(body: bytes) -> str:
    """The service's own words, without the JSON around them."""
    text = body.decode("utf-8", "replace")
    if found := re.search(r'"(?:detail|message|mensagem|error?)"\s*:\s*("(?:[^"\\]|\\.)*")', text):
        with suppress(ValueError):
            text = json.loads(found[1], strict=False)
    return " ".join(text.split())[:200]
