// Runs beside the page, which is in a frame of a phone's width, and leaves its findings in the document.
addEventListener("load", () => {
  const frame = document.querySelector("iframe").contentWindow;
  const page = frame.document;
  const figure = page.getElementById("_triangle");
  const [svg, slider, handle] = ["svg", "input", ".handle"].map((name) => figure.querySelector(name));
  const corners = svg.dataset.corners.split(" ").map((corner) => corner.split(",").map(Number));
  const state = () =>
    Object.fromEntries([...figure.querySelectorAll("[data-show]")].map((e) => [e.dataset.show, e.textContent]));

  function slide(h) {
    slider.value = h;
    slider.dispatchEvent(new frame.Event("input"));
  }

  function point(type, counts, pointerType = "mouse") {
    const [x, y] = [0, 1].map((k) => counts.reduce((sum, n, i) => sum + (n * corners[i][k]) / 60, 0));
    const at = new DOMPoint(x, y).matrixTransform(svg.getScreenCTM());
    svg.dispatchEvent(new frame.PointerEvent(type, { clientX: at.x, clientY: at.y, pointerType, bubbles: true }));
    return state();
  }

  const found = { start: state(), lotteries: [], regions: {}, drags: {}, keys: [] };
  for (const h of [0, 1, 15, 20, 30, 40, 59]) {
    slide(h);
    found.regions[h] = [...svg.querySelectorAll(".region")].map((region) => region.getAttribute("d"));
    const near = new Set([0, 1, 30, 60, h - 1, h, h + 1, 59 - h, 60 - h, 61 - h].filter((n) => n >= 0));
    for (const a of near) {
      for (const c of near) {
        if (a + c <= 60) found.lotteries.push([h, [a, 60 - a - c, c], point("pointerdown", [a, 60 - a - c, c])]);
      }
    }
  }
  for (const device of ["mouse", "touch"]) {
    point("pointerdown", [20, 20, 20], device);
    const outside = point("pointermove", [-20, 90, -10], device);
    point("pointermove", [30, 20, 10], device);
    point("pointerup", [30, 20, 10], device);
    found.drags[device] = [outside, point("pointermove", [0, 0, 60], device)];
  }
  for (const key of ["ArrowRight", "ArrowLeft", "ArrowUp", "ArrowDown"]) {
    handle.dispatchEvent(new frame.KeyboardEvent("keydown", { key }));
    found.keys.push(state());
  }
  found.focusable = handle.tabIndex === 0 && !slider.disabled;

  const opened = () => [...page.querySelectorAll("details.claim[open]")].map((details) => details.id);
  found.folds = [opened()];
  const link = page.querySelector('.findings a[href="#sd-counterexample"]');
  link.addEventListener("click", (event) => event.preventDefault()); // The frame has no address of its own.
  link.click();
  found.folds.push(opened());
  for (const type of ["beforeprint", "afterprint"]) {
    frame.dispatchEvent(new frame.Event(type));
    found.folds.push(opened());
  }

  page.querySelectorAll("details").forEach((details) => (details.open = true));
  found.widths = [frame.innerWidth, page.documentElement.scrollWidth];
  found.requests = frame.performance.getEntriesByType("resource").map((entry) => entry.name);
  found.faults = frame.faults;
  document.body.textContent = JSON.stringify(found);
});
