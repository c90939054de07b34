// Saves a reply as soon as its field is left, since the way to correct the design leads off this page.

const token = document.querySelector("input[name=csrfmiddlewaretoken]")?.getAttribute("value") ?? "";

for (const entry of document.querySelectorAll("[data-reply-url]")) {
  const field = entry.querySelector("textarea");
  const stored = entry.querySelector("input[type=hidden]");
  if (!field || !stored) continue;
  field.addEventListener("change", async () => {
    const text = field.value;
    // After a failure the form itself still sends the reply, since it differs from the stored one.
    const response = await fetch(entry.getAttribute("data-reply-url") ?? "", {
      method: "PUT",
      keepalive: true,
      headers: { "Content-Type": "application/json", "X-CSRFToken": token },
      body: JSON.stringify({ text }),
    }).catch(() => null);
    if (response?.ok) stored.setAttribute("value", text);
  });
}
