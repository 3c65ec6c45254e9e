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
  each("[data-column]", (node) => { node.textContent = String(data.columns[node.dataset.column][row]).replace(".", data.mark); });
  const share = (angles[row] - angles[0]) / (angles[last] - angles[0]);
  each(".cursor", (node) => {
    // A timing chart shows one cycle, so its cursor starts anew in each.
    const within = share < 1 ? (share * (node.dataset.cycles ?? 1)) % 1 : 1;
    node.setAttribute("transform", `translate(${within * node.dataset.width} 0)`);
  });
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
  button.textContent = on ? button.dataset.pause : button.dataset.play;
}

button.addEventListener("click", () => play(timer === null));
slider.addEventListener("input", () => { play(false); show(Number(slider.value)); });

const pointed = document.getElementById("pointed");
document.addEventListener("pointermove", (event) => {
  const label = event.target.dataset?.label;
  pointed.hidden = !label;
  pointed.textContent = label ?? "";
  pointed.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - pointed.offsetWidth - 20))}px`;
  pointed.style.top = `${event.clientY + 14}px`;
});

// While linkcad watches the design, it keeps a script beside this page that calls watched().
function watched(state) {
  const refusal = document.getElementById("refusal");
  refusal.hidden = !state.refusal;
  refusal.lastElementChild.textContent = state.refusal;
  // A copy of the page under another name would never get the new stamp.
  if (state.stamp && state.stamp !== data.stamp && history.state?.wanted !== state.stamp) {
    history.replaceState({ wanted: state.stamp, row: Number(slider.value), playing: timer !== null }, "");
    location.reload();
  }
}

function listen() {
  const script = document.createElement("script");
  const again = (wait) => () => { script.remove(); setTimeout(listen, wait); };
  script.onload = again(300);
  script.onerror = again(2000);
  script.src = `.linkcad-watch.js?${Date.now()}`;
  document.head.append(script);
}

show(Math.min(history.state?.row ?? 0, last));
play(Boolean(history.state?.playing));
if (data.stamp && location.protocol === "file:") setTimeout(listen, 500);
