// Conveniences only: every page works without this file.
"use strict";

const each = (selector, act) => document.querySelectorAll(selector).forEach(act);

function goingBack(button) {
  button.hidden = history.length < 2;
  button.addEventListener("click", () => history.back());
}

// A file may be dropped anywhere on the page. One that is too large is refused before it is sent.
function dropping(input) {
  const zone = input.closest(".drop");
  input.addEventListener("change", () => {
    const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
    input.setCustomValidity(size > Number(input.dataset.limit) ? input.dataset.tooLarge : "");
    const fits = input.reportValidity();
    zone?.classList.toggle("filled", input.files.length > 0 && fits);
  });
  if (!zone) return;
  for (const kind of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(kind, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", kind === "dragover");
      if (kind === "drop" && event.dataTransfer.files.length) {
        input.files = event.dataTransfer.files;
        input.dispatchEvent(new Event("change"));
        input.focus();
      }
    });
  }
}

// The draft is dropped once the server has newer answers. Storage may be forbidden, and then there is no draft.
function drafting(form) {
  const { draft, since } = form.dataset;
  try {
    const kept = JSON.parse(localStorage.getItem(draft));
    for (const [name, value] of kept?.since === since ? kept.answers : []) {
      if (form.elements[name]) form.elements[name].value = value;
    }
  } catch {
    return;
  }
  form.addEventListener("input", () => {
    localStorage.setItem(draft, JSON.stringify({ since, answers: [...new FormData(form)] }));
  });
}

// The clipboard's interface is absent where a page comes over plain HTTP from another computer.
function copying(button) {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(button.dataset.copy);
    } catch {
      const field = Object.assign(document.createElement("textarea"), { value: button.dataset.copy });
      button.after(field);
      field.select();
      if (!document.execCommand("copy")) return;
      field.remove();
      button.focus();
    }
    button.textContent = button.dataset.copied;
    setTimeout(() => (button.textContent = label), 2000);
  });
}

function submitting(form) {
  const status = Object.assign(document.createElement("p"), { role: "status", hidden: true });
  if (form.dataset.busy) form.append(status);
  const busy = (is) => {
    status.hidden = !is;
    status.textContent = is ? form.dataset.busy : "";
  };
  addEventListener("pageshow", () => busy(false));
  form.addEventListener("submit", (event) => {
    if (!status.hidden || (form.dataset.confirm && !confirm(form.dataset.confirm))) return event.preventDefault();
    if (form.dataset.busy) busy(true);
    if ("upload" in form.dataset) {
      event.preventDefault();
      upload(form);
    }
  });
}

// A class's zip may take minutes to send, so its progress is shown.
function upload(form) {
  form.elements.saved_at.value = [...form.elements.files.files].map((file) => file.lastModified).join(" ");
  const bar = form.querySelector("progress");
  const request = new XMLHttpRequest();
  bar.hidden = false;
  request.upload.onprogress = ({ loaded, total }) => Object.assign(bar, { max: total, value: loaded });
  request.onload = () => (request.status === 200 ? location.assign(request.responseURL) : show(request.responseText));
  request.onerror = () => form.submit();
  request.open("POST", form.action);
  request.send(new FormData(form));
}

function show(html) {
  const main = new DOMParser().parseFromString(html, "text/html").querySelector("main");
  if (main) document.querySelector("main").replaceWith(main);
}

// A page that waits for the server asks again until the waiting is over.
function refreshing() {
  const waiting = document.querySelector("[data-refresh]");
  if (!waiting) return;
  setTimeout(async () => {
    try {
      show(await (await fetch(location.href)).text());
    } finally {
      refreshing();
    }
  }, 1000 * waiting.dataset.refresh);
}

// Keys go by their place on the keyboard, so that they work in a Cyrillic layout too.
function pressing(event) {
  if (event.ctrlKey || event.altKey || event.metaKey || event.shiftKey || event.repeat) return;
  if (event.target.matches("input, textarea, select")) return void (event.code === "Escape" && event.target.blur());
  const target = document.querySelector(`[data-key~="${event.code}"]`);
  if (!target) return;
  event.preventDefault();
  if (target.matches("input, textarea")) target.focus();
  else target.click();
}

// It counts from the server's figure, since a phone's own clock may be wrong.
function ticking(clock) {
  clock.ends ??= Date.now() + 1000 * clock.dataset.secondsLeft;
  const left = Math.max(0, Math.round((clock.ends - Date.now()) / 1000));
  clock.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
}

addEventListener("keydown", pressing);
setInterval(() => each("[data-seconds-left]", ticking), 250);
each("[data-back]", goingBack);
each(".drop input, input[data-limit]", dropping);
each("form[data-draft]", drafting);
each("form", submitting);
refreshing();
each("[data-copy]", copying);
each("[data-submit]", (field) => field.addEventListener("change", () => field.form.requestSubmit()));
