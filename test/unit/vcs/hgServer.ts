import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { type Job, launch, type Launch } from '../../../src/vcs/launch';

/** Mercurial's own command server, which saves the start of Python for each command. It ends with this process. */
export class HgServer {
  private process?: ReturnType<typeof spawn>;
  private received = Buffer.alloc(0);
  private queue: Promise<unknown> = Promise.resolve();

  /** Starts any other tool as usual. */
  readonly launch: Launch = (job) => {
    if (!job.title.startsWith('hg ')) return launch(job);
    const output = this.queue.then(() => this.run(job));
    this.queue = output.catch(() => undefined);
    return output;
  };

  private async run({ title, args, folder, env, emptyCode }: Job) {
    if (!this.process) {
      this.process = spawn('hg', ['serve', '--cmdserver=pipe'], { cwd: tmpdir(), env });
      this.process.stdout?.on('data', (chunk) => (this.received = Buffer.concat([this.received, chunk])));
      await this.message();
    }
    const request = Buffer.from([`--cwd=${folder}`, ...args].join('\0'));
    const length = Buffer.alloc(4);
    length.writeUInt32BE(request.length);
    this.process.stdin?.write(Buffer.concat([Buffer.from('runcommand\n'), length, request]));

    const printed: Record<string, Buffer[]> = { o: [], e: [], r: [] };
    while (printed.r.length === 0) {
      const { channel, data } = await this.message();
      printed[channel].push(data);
    }
    const code = printed.r[0].readInt32BE();
    if (code !== 0 && code !== emptyCode) throw new Error(`${title} failed: ${Buffer.concat(printed.e)}`);
    return Buffer.concat(printed.o);
  }

  /** A channel's letter, a length, and that many bytes. */
  private async message() {
    const end = () => (this.received.length < 5 ? Infinity : 5 + this.received.readUInt32BE(1));
    while (this.received.length < end()) await once(this.process!.stdout!, 'data');
    const message = { channel: this.received.toString('latin1', 0, 1), data: this.received.subarray(5, end()) };
    this.received = this.received.subarray(end());
    return message;
  }
}
