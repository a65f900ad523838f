// Elements are built from nodes and never from markup, so whatever a name holds stays text.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function patch(old, wanted) {
  if (old.nodeName !== wanted.nodeName || old.id !== wanted.id) return old.replaceWith(wanted);
  if (old.nodeType === Node.TEXT_NODE) {
    if (old.data !== wanted.data) old.data = wanted.data;
    return;
  }
  // Whether a <details> is open is the reader's choice.
  for (const name of old.getAttributeNames()) {
    if (name !== "open" && !wanted.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  update(old, [...wanted.childNodes]);
}

/** Changes only what differs, so that focus, selection and open sections survive a refresh. */
export function update(parent, children) {
  children.forEach((wanted, position) => {
    const namesake = wanted.id && [...parent.children].find((child) => child.id === wanted.id);
    const here = parent.childNodes[position] ?? null;
    if (namesake && namesake !== here) parent.insertBefore(namesake, here);
    if (wanted.id ? namesake : here) patch(namesake || here, wanted);
    else parent.insertBefore(wanted, here);
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}
