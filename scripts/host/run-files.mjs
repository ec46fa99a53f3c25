import { join } from 'node:path';

/** The files through which code in the extension host reports to the script that started it. */
export function runFiles(folder = process.env.CONFLICT_SLIDES_RUN) {
  return {
    output: join(folder, 'output.log'),
    editorLog: join(folder, 'editor.log'),
    heartbeat: join(folder, 'heartbeat'),
    outcome: join(folder, 'outcome.json'),
  };
}
