// A page is read long after it is built, so only the browser knows whether its data are old.
addEventListener("DOMContentLoaded", () => {
  for (const notice of document.querySelectorAll("[data-due]")) {
    notice.hidden = Date.now() <= Date.parse(`${notice.dataset.due}T23:59:59-03:00`);
  }
});
