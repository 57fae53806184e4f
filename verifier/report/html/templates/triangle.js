// The lottery triangle. Probabilities and h are whole numbers of steps, so every comparison is exact.
(() => {
  "use strict";
  const figure = document.getElementById("_triangle");
  const svg = figure.querySelector("svg");
  const handle = svg.querySelector(".handle");
  const slider = figure.querySelector("input");
  const steps = Number(slider.max) + 1;
  const numbers = (text) => text.split(",").map(Number);
  const corners = svg.dataset.corners.split(" ").map(numbers);
  let lottery = numbers(svg.dataset.lottery);

  const gcd = (a, b) => (b ? gcd(b, a % b) : a);
  const fraction = (n) => {
    const common = gcd(n, steps);
    return common === steps ? String(n / steps) : `${n / common}/${steps / common}`;
  };
  const at = (counts) => [0, 1].map((k) => counts.reduce((sum, n, i) => sum + n * corners[i][k], 0) / steps);
  const place = (element, names, point) => names.forEach((name, k) => element.setAttribute(name, point[k]));

  function drawRegions(h) {
    const need = steps - h;
    const [ab, ac, bc] = [[need, h, 0], [need, 0, h], [0, need, h]];
    const regions = { a: [[steps, 0, 0], ab, ac], b: [ab, [0, steps, 0], bc, ac], c: [ac, bc, [0, 0, steps]] };
    const thickness = { a: h, b: Math.min(h, need), c: need };
    for (const [option, vertices] of Object.entries(regions)) {
      const points = vertices.map(at);
      svg.querySelector(`.region.${option}`).setAttribute("d", `M${points.join("L")}Z`);
      const [x, y] = [0, 1].map((k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);
      const name = svg.querySelector(`.region-name.${option}`);
      place(name, ["x", "y"], [x, y + 6]);
      name.style.visibility = 8 * thickness[option] < steps ? "hidden" : "";
    }
  }

  function draw() {
    const h = Number(slider.value);
    const masses = [lottery[0], lottery[0] + lottery[1], steps];
    const rank = masses.findIndex((mass) => mass >= steps - h);
    const shown = { h: fraction(h), need: fraction(steps - h), representative: "abc"[rank] };
    lottery.forEach((n, i) => Object.assign(shown, { [`p${i}`]: fraction(n), [`m${i}`]: fraction(masses[i]) }));
    for (const cell of figure.querySelectorAll("[data-show]")) cell.textContent = shown[cell.dataset.show];
    drawRegions(h);
    place(handle, ["cx", "cy"], at(lottery));
    slider.setAttribute("aria-valuetext", shown.h);
    handle.setAttribute("aria-valuenow", lottery[0]);
    handle.setAttribute("aria-valuetext", `a ${shown.p0}, b ${shown.p1}, c ${shown.p2}`);
  }

  function follow(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const [top, left, right] = corners;
    const within = (value, most) => Math.min(most, Math.max(0, Math.round(value)));
    const a = within((steps * (left[1] - y)) / (left[1] - top[1]), steps);
    const c = within((steps * (x - left[0])) / (right[0] - left[0]) - a / 2, steps - a);
    lottery = [a, steps - a - c, c];
    draw();
  }

  // One step of mass goes from the first option to the second.
  function transfer(key) {
    const larger = lottery[1] > lottery[2] ? 1 : 2;
    const smaller = lottery[1] < lottery[2] ? 1 : 2;
    return { ArrowUp: [larger, 0], ArrowDown: [0, smaller], ArrowLeft: [2, 1], ArrowRight: [1, 2] }[key];
  }

  let dragging = false;
  svg.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    dragging = true;
    event.preventDefault();
    handle.focus({ preventScroll: true });
    follow(event);
  });
  addEventListener("pointermove", (event) => dragging && follow(event));
  for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (dragging = false));
  handle.addEventListener("keydown", (event) => {
    const move = transfer(event.key);
    if (!move) return;
    event.preventDefault();
    const amount = Math.min(event.shiftKey ? 5 : 1, lottery[move[0]]);
    lottery[move[0]] -= amount;
    lottery[move[1]] += amount;
    draw();
  });
  slider.addEventListener("input", draw);

  const role = { tabindex: 0, role: "slider", "aria-label": "Lottery", "aria-valuemin": 0, "aria-valuemax": steps };
  for (const [name, value] of Object.entries(role)) handle.setAttribute(name, value);
  slider.disabled = false;
  figure.classList.add("live");
  draw();
})();
