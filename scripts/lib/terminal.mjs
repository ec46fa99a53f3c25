/** Runs a long step under its title, with a dot for every two seconds. It writes to stderr, clear of any results. */
export async function withProgress(title, step) {
  const started = Date.now();
  process.stderr.write(`${title} `);
  const dots = setInterval(() => process.stderr.write('.'), 2000);
  let outcome = 'failed';
  try {
    const result = await step();
    outcome = 'done';
    return result;
  } finally {
    clearInterval(dots);
    process.stderr.write(`... ${outcome} (${Math.round((Date.now() - started) / 1000)} s)\n`);
  }
}

/** Runs a script's body. An error ends the process with its message alone. */
export function main(body) {
  body().catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
}
