// The page's end of the worker that reads and analyses a file.

const QUIET = 300; // milliseconds of work for which the page shows no progress

/** Asks a new worker one thing at a time. `box` shows how far it is. */
export function startWorker(box) {
  const worker = new Worker(new URL("compute/workers/analysis-worker.js", import.meta.url), {
    type: "module",
  });
  const [stage, bar] = box.children;
  let [last, timer] = [Promise.resolve(), null];
  function rest() {
    clearTimeout(timer);
    [box.hidden, stage.textContent] = [true, ""];
    bar.removeAttribute("value");
  }
  const send = (request) =>
    new Promise((resolve, reject) => {
      timer = setTimeout(() => (box.hidden = false), QUIET);
      worker.onerror = () =>
        reject(new Error("The analysis could not start. Load the page again."));
      worker.onmessage = ({ data }) => {
        if ("progress" in data)
          [stage.textContent, bar.value] = [data.progress.stage, data.progress.share];
        else if ("error" in data) reject(new Error(data.error));
        else resolve(data.result);
      };
      worker.postMessage(request);
    }).finally(rest);
  return {
    ask: (name, details) => (last = last.catch(() => {}).then(() => send({ name, ...details }))),
    stop() {
      worker.terminate();
      rest();
    },
  };
}
