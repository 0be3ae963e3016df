// Everything that comes from the daemon enters the page through these functions, and so as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export const numberCell = (text) => element("td", { class: "number" }, text);

export const badge = (state) => element("span", { class: `badge ${state.replace(" ", "-")}` }, state);

/** Replaces a node's children only if they differ, which keeps selections and spares screen readers. */
export function update(node, ...children) {
  const next = node.cloneNode(false);
  next.append(...children);
  if (!next.isEqualNode(node)) node.replaceChildren(...next.childNodes);
}

/** Shows a message, or hides its place if there is none. */
export function say(id, message) {
  update(byId(id), message ?? "");
  byId(id).hidden = !message;
}
