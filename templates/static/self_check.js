// Starts Pyodide, and hands it the chosen file. All grading and wording is in Python.
(function () {
  "use strict";
  const setup = JSON.parse(document.querySelector("main").dataset.setup);
  const [input, bar, result] = ["#file", "progress", "#result"].map((each) => document.querySelector(each));
  const runtime = new URL(setup.runtime, location.href).href;
  const LARGEST = 50 * 2 ** 20, STALLED_SECONDS = 180;
  let hasChosenALanguage = false, shown = null;

  function tell(state) {
    for (const each of document.querySelectorAll("[data-state]")) each.hidden = each.dataset.state !== state;
    document.body.dataset.now = state;
    bar.hidden = state !== "loading" && state !== "checking";
  }

  // Python holds the page, so it is painted first.
  const painted = () => new Promise((go) => setTimeout(go, 30));

  function speak(code) {
    document.documentElement.lang = code;
    if (shown) result.innerHTML = shown(code);
  }

  async function start() {
    let trouble = typeof WebAssembly !== "object" ? "unsupported" : runtime.startsWith("file:") ? "local" : "";
    const stalled = setTimeout(() => tell("offline"), STALLED_SECONDS * 1000);
    try {
      if (trouble) throw new Error(trouble);
      tell("loading");
      trouble = "offline";
      const { loadPyodide, version } = await import(runtime + "pyodide.mjs");
      if (version !== setup.version) throw new Error((trouble = "version"));
      bar.value = 1;
      // Pyodide waits for ever for a file that fails, so they are fetched first.
      const [wheel] = await Promise.all([numpy(), ...["pyodide.asm.wasm", "python_stdlib.zip"].map(fetched)]);
      bar.value = 2;
      trouble = "unsupported";
      const pyodide = await loadPyodide({ indexURL: runtime, packages: [wheel] });
      bar.value = 3;
      await painted();
      const zip = Uint8Array.from(atob(document.querySelector("#bundle").textContent), (each) => each.charCodeAt(0));
      pyodide.unpackArchive(zip, "zip", { extractDir: "/grader" });
      pyodide.runPython("import sys; sys.dont_write_bytecode = True; sys.path.insert(0, '/grader'); import numpy");
      bar.value = 4;
      await painted();
      const checker = pyodide.pyimport("hydrograde.self_checking.in_browser").Checker("/grader");
      checker.warm_up();
      bar.removeAttribute("value");
      tell("ready");
      return (name, data) => [checker.check(name, pyodide.toPy(data).tobytes()), (code) => checker.shown(code)];
    } catch (error) {
      console.warn(error);
      tell(trouble);
      input.disabled = true;
    } finally {
      clearTimeout(stalled);
    }
  }

  async function fetched(name) {
    const reply = await fetch(runtime + name);
    if (!reply.ok) throw new Error(name);
    await reply.blob();
    return runtime + name;
  }

  const numpy = () => setup.wheels.reduce((tried, name) => tried.catch(() => fetched(name)), Promise.reject());

  for (const link of document.querySelectorAll(".languages a")) {
    link.onclick = () => {
      hasChosenALanguage = true;
      speak(link.lang);
      return false;
    };
  }
  const started = start();

  input.onchange = async () => {
    const file = input.files[0], check = await started;
    if (!file || !check) return;
    shown = null;
    result.textContent = "";
    tell("checking");
    try {
      const data = new Uint8Array(await file.slice(0, LARGEST + 1).arrayBuffer());
      await painted();
      const [language, show] = check(file.name, data);
      shown = show;
      speak((!hasChosenALanguage && language) || document.documentElement.lang);
      tell("checked");
    } catch (error) {
      console.warn(error);
      shown = null;
      tell("unreadable");
    }
    input.value = ""; // So that the same file, once mended, can be chosen again.
  };
})();
