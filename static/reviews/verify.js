// Where the browser can, it works out the SHA-256 itself, so that the PDF never leaves the visitor's device.

const form = document.querySelector("#check");
const chooser = document.querySelector("#id_file");
const hash = document.querySelector("#id_sha256");

if (
  form instanceof HTMLFormElement &&
  chooser instanceof HTMLInputElement &&
  hash instanceof HTMLInputElement
) {
  form.addEventListener("submit", async (event) => {
    const file = chooser.files?.[0];
    if (!file || !crypto.subtle) return;
    event.preventDefault();
    const digest = await crypto.subtle.digest("SHA-256", await file.arrayBuffer());
    hash.value = Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
    chooser.value = "";
    form.submit();
  });
}
