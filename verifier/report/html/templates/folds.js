// A claim opens when a link leads to it, and everything opens for printing.
(() => {
  function open(hash) {
    const target = document.getElementById(hash.slice(1));
    if (target instanceof HTMLDetailsElement) target.open = true;
  }
  open(location.hash);
  addEventListener("hashchange", () => open(location.hash));
  // A link to the place that is already in the address fires no event.
  addEventListener("click", (event) => open(event.target.closest?.("a")?.hash ?? ""));

  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:not([open])")];
    folded.forEach((details) => (details.open = true));
  });
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)));
})();
