/** Returns a function that says how long ago this was called, such as `12 s`. */
export function stopwatch() {
  const started = Date.now();
  return () => `${Math.round((Date.now() - started) / 1000)} s`;
}

/** Holds back what is printed through it until `release`, so that work done side by side is shown in turn. */
export function heldOutput() {
  let held = '';
  const print = (text) => (held === undefined ? process.stdout.write(text) : (held += text));
  function release() {
    process.stdout.write(held);
    held = undefined;
  }
  return { print, release };
}

/** Runs a long step under its title, with a dot for every two seconds. It writes to stderr, clear of any results. */
export async function withProgress(title, step) {
  const elapsed = stopwatch();
  process.stderr.write(`${title} `);
  const dots = setInterval(() => process.stderr.write('.'), 2000);
  let outcome = 'failed';
  try {
    const result = await step();
    outcome = 'done';
    return result;
  } finally {
    clearInterval(dots);
    process.stderr.write(`... ${outcome} (${elapsed()})\n`);
  }
}

/** Runs a script's body. An error ends the process with its message alone. */
export function main(body) {
  body().catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
}
