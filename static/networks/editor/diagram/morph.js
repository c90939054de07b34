/** An edit changes little of a large picture. Keeping the rest spares the browser laying it out again. */

/**
 * Makes an element's content equal to another's, which it takes apart.
 * @param {Element} shown
 * @param {Element | DocumentFragment} wanted
 */
export function morphChildren(shown, wanted) {
  const [oldNodes, newNodes] = [[...shown.childNodes], [...wanted.childNodes]];
  if (oldNodes.length !== newNodes.length) return shown.replaceChildren(...newNodes);
  for (const [at, oldNode] of oldNodes.entries()) {
    const newNode = newNodes[at];
    if (oldNode.isEqualNode(newNode)) continue;
    const sameShell = oldNode.cloneNode().isEqualNode(newNode.cloneNode());
    if (sameShell && oldNode instanceof Element && newNode instanceof Element)
      morphChildren(oldNode, newNode);
    else oldNode.replaceWith(newNode);
  }
}
