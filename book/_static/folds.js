// A link may lead into a folded box, which must then open.
(() => {
  const reveal = () => {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    const box = target?.parentElement.closest(".toggle-hidden");
    if (!box) return;
    box.querySelector(".toggle-button").click();
    // The box takes a moment to reach its full height.
    setTimeout(() => target.scrollIntoView({ block: "center" }), 400);
  };
  addEventListener("load", () => setTimeout(reveal));
  addEventListener("hashchange", reveal);
})();
