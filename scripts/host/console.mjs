// Stands for `console` in the bundle. VS Code's own cuts long messages and mixes them into the editor's log.
import { Console } from 'node:console';
import { appendFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { runFiles } from './run-files.mjs';

const output = new Writable({
  write(chunk, _encoding, done) {
    appendFileSync(runFiles().output, chunk);
    done();
  },
});

export const console = new Console(output);
