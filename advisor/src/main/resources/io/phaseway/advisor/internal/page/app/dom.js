/** @file Builds elements. Text only ever becomes a text node, so no id or name is read as markup. */

/** @typedef {Node | string | false | undefined} Child */

/**
 * @param {string} selector of an element that the page always has
 * @returns {HTMLElement}
 */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/**
 * Leaves unchanged text alone, which a screen reader would otherwise announce again.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Gives an element new content by changing only what differs, so that focus, a selection and a click
 * under way survive. Listeners belong on the element, not on the content.
 * @param {Element} element
 * @param {...Child} children
 */
export function render(element, ...children) {
  match(element, h('div', {}, ...children));
}

/**
 * @param {Element} present
 * @param {Element} wanted
 */
function match(present, wanted) {
  const children = [...wanted.childNodes];
  while (present.childNodes.length > children.length) present.lastChild?.remove();
  children.forEach((child, k) => {
    const old = present.childNodes[k];
    if (!old) {
      present.append(child);
    } else if (old.nodeName !== child.nodeName) {
      old.replaceWith(child);
    } else if (old instanceof Element && child instanceof Element) {
      for (const name of old.getAttributeNames()) {
        if (!child.hasAttribute(name)) old.removeAttribute(name);
      }
      for (const { name, value } of child.attributes) {
        if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      }
      match(old, child);
    } else {
      setText(old, child.textContent ?? '');
    }
  });
}
