import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** A relay on loopback that delays both directions, as the link to a remote window does. */
export class SlowLink {
  roundTripMs = 0;
  private readonly server = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: '127.0.0.1', port: this.port, noDelay: true });
    this.relay(near, far);
    this.relay(far, near);
  }).unref();

  private constructor(private readonly port: number) {}

  static async to(address: string): Promise<SlowLink> {
    const link = new SlowLink(Number(new URL(address).port));
    await once(link.server.listen(0, '127.0.0.1'), 'listening');
    return link;
  }

  get address(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.server.close();
  }

  private relay(from: Socket, to: Socket): void {
    let last: Promise<unknown> = Promise.resolve();
    const later = (pass: () => unknown) => {
      last = Promise.all([last, this.roundTripMs > 0 && sleep(this.roundTripMs / 2)]).then(pass);
    };
    from.on('data', (data) => later(() => to.write(data)));
    from.on('close', () => later(() => to.end()));
    from.on('error', () => to.destroy());
  }
}
