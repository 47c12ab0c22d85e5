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

// Each change of such a form is sent, and the parts of the page that follow it are replaced. A pasted picture is a change too.
function following(form) {
  let last = Promise.resolve();
  async function send() {
    const body = new FormData(form);
    body.delete("once");
    const reply = await fetch(form.getAttribute("action"), { method: "POST", body });
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    each("[data-follows]", (part) => {
      const [fresh, scrolled] = [page.getElementById(part.id), part.scrollTop];
      const height = part.querySelector("img")?.height;
      if (!fresh || fresh.innerHTML === part.innerHTML) return;
      part.replaceChildren(...fresh.childNodes);
      if (height) part.querySelector("img").height = height; // Until it has loaded, so that the view does not jump.
      part.querySelector("img")?.addEventListener("load", (event) => event.target.removeAttribute("height"));
      part.scrollTop = scrolled;
    });
  }
  const changed = () => (last = last.then(send).catch(() => {}));
  form.addEventListener("change", changed);
  document.addEventListener("paste", (event) => {
    if (!form.elements.picture || !event.clipboardData.files.length || event.clipboardData.getData("text")) return;
    form.elements.picture.files = event.clipboardData.files;
    form.elements.no_picture.checked = false;
    changed();
  });
}

// Typing goes to the server, each field with its time by the server's clock. Until it has arrived, this browser keeps it, if it may.
function drafting(form) {
  const { draft, was, times } = form.elements;
  const offset = times.dataset.now - Date.now();
  const place = `${form.dataset.draft} ${draft.value}`;
  const shown = JSON.parse(was.value);
  const stored = () => {
    try {
      return JSON.parse(localStorage.getItem(place)) ?? {};
    } catch {
      return {};
    }
  };
  const store = (change) => {
    const all = stored(); // Another tab may have some there too.
    change(all);
    try {
      if (Object.keys(all).length) localStorage.setItem(place, JSON.stringify(all));
      else localStorage.removeItem(place);
    } catch {}
  };
  const unsent = Object.fromEntries(Object.entries(stored()).filter(([name]) => name in shown));
  const timesOf = (fields) => JSON.stringify(Object.fromEntries(fields.map(([name, { time }]) => [name, time])));
  let timer;
  async function send() {
    timer = clearTimeout(timer);
    const fields = Object.entries(unsent);
    if (!fields.length) return;
    const body = new URLSearchParams([["draft", draft.value], ["times", timesOf(fields)], ...fields.map(([name, { text }]) => [name, text])]);
    const kept = await fetch(form.dataset.draft, { method: "POST", body, keepalive: true }).then((reply) => reply.json()).catch(() => null);
    each("[data-unsaved]", (warning) => (warning.hidden = Boolean(kept)));
    if (!kept) return void (timer ??= setTimeout(send, 10000));
    for (const [name, field] of fields) {
      shown[name] = kept[name];
      if (unsent[name] !== field) continue;
      delete unsent[name];
      if (kept[name] !== field.text.trim()) form.elements[name].value = kept[name];
    }
    was.value = JSON.stringify(shown);
    store((all) => fields.forEach(([name, { time }]) => all[name]?.time === time && delete all[name]));
  }
  for (const [name, { text }] of Object.entries(unsent)) form.elements[name].value = text;
  send();
  form.addEventListener("input", ({ target: { name, value } }) => {
    if (!(name in shown)) return;
    unsent[name] = { text: value, time: Date.now() + offset };
    store((all) => (all[name] = unsent[name]));
    timer ??= setTimeout(send, document.querySelector("[data-seconds-left]") ? 1000 : 3000); // A test may be about to close.
  });
  form.addEventListener("submit", () => (times.value = timesOf(Object.entries(unsent))));
  document.addEventListener("visibilitychange", send);
  addEventListener("online", send);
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
  let sent = 0;
  addEventListener("pageshow", () => busy(false));
  form.addEventListener("submit", (event) => {
    const isDouble = form.method === "post" && Date.now() - sent < 1000;
    if (isDouble || !status.hidden || (form.dataset.confirm && !confirm(form.dataset.confirm))) return event.preventDefault();
    sent = Date.now();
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
  if (event.target.matches("input, textarea, select")) return void ((event.code === "Escape" || (event.key === "Enter" && event.target.name === "comment")) && event.target.blur());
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
  each("[data-time-is-up]", (notice) => (notice.hidden = left > 0));
}

// The instructor may make a sitting longer.
async function resetting(clock) {
  const reply = await fetch(clock.dataset.clock).catch(() => null);
  if (reply?.ok) clock.innerHTML = await reply.text();
  each("[data-seconds-left]", ticking);
}

addEventListener("keydown", pressing);
setInterval(() => each("[data-clock]", resetting), 5000);
setInterval(() => each("[data-seconds-left]", ticking), 250);
each("[data-back]", goingBack);
each("[data-reload]", (part) => setTimeout(() => location.reload(), 1000 * part.dataset.reload));
each("select[name=guidance]", (field) => field.addEventListener("change", () => each("select[name=guidance]", (other) => (other.value = field.value))));
each(".drop input, input[data-limit]", dropping);
each("form[data-draft]", drafting);
each("form", submitting);
refreshing();
each("[data-says]", (button) => button.addEventListener("click", () => (button.form.elements.comment.value = button.dataset.says)));
each("[data-copy]", copying);
each("[data-submit]", (field) => field.addEventListener("change", () => field.form.requestSubmit()));
each("form[data-live]", following);
each("[data-tick]", (button) => button.addEventListener("click", () => {
  for (const box of button.closest("[data-ticks]").querySelectorAll("[type=checkbox]")) box.checked = Boolean(button.dataset.tick);
  button.dispatchEvent(new Event("change", { bubbles: true }));
}));
each("[data-load]", async (part) => {
  const reply = await fetch(part.dataset.load).catch(() => null);
  if (reply?.ok) part.textContent = await reply.text();
});
