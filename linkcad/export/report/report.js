"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const slider = document.getElementById("angle");
const button = document.getElementById("play");
const angles = data.columns[0];
const last = angles.length - 1;
const each = (selector, action) => document.querySelectorAll(selector).forEach(action);

function show(row) {
  slider.value = row;
  each("[data-body]", (node) => {
    const [x, y, turn] = data.bodies[node.dataset.body][row];
    node.setAttribute("transform", `translate(${x} ${y}) rotate(${turn})`);
  });
  each("[data-band]", (node) => node.setAttribute("points", data.bands[node.dataset.band][row]));
  each("[data-column]", (node) => { node.textContent = data.columns[node.dataset.column][row]; });
  const share = (angles[row] - angles[0]) / (angles[last] - angles[0]);
  each(".cursor", (node) => node.setAttribute("transform", `translate(${share * node.dataset.width} 0)`));
}

let timer = null;
let way = 1;

function advance() {
  const row = Number(slider.value);
  if (data.rocks && (row + way > last || row + way < 0)) way = -way;
  show(data.rocks ? row + way : (row + 1) % last);
}

function play(on) {
  clearInterval(timer);
  timer = on ? setInterval(advance, 16) : null;
  button.textContent = on ? "Pause" : "Play";
}

button.addEventListener("click", () => play(timer === null));
slider.addEventListener("input", () => { play(false); show(Number(slider.value)); });
show(0);
