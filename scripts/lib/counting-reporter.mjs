import Mocha from 'mocha';
import { writeFileSync } from 'node:fs';

/** Mocha's spec reporter, which also writes the counts to the file named by the option `output`. */
export default class CountingReporter extends Mocha.reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.once('end', () => writeFileSync(options.reporterOption.output, JSON.stringify(runner.stats)));
  }
}
