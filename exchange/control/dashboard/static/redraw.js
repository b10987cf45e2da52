// One drawing for each frame, however many things changed. A hidden tab has no frames.

let draw = () => {};
let isDue = false;

export function drawWith(drawer) {
  draw = drawer;
  redraw();
}

export function redraw() {
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    draw();
  });
}
