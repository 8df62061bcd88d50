"""What the browser reports as wrong with a page."""


def watch(page, faults, *, requests=True):
    """Add each of the page's script errors and failed requests to the list `faults`."""

    def failed(request):
        # Following a link cancels what the page was still fetching, such as its icon. A script
        # that a server lacks is cancelled too, but the console reports that.
        if request.failure != "net::ERR_ABORTED":
            faults.append(f"{request.url}: {request.failure}")

    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    if requests:
        page.on("requestfailed", failed)
