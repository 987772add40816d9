// Preloaded into every process of the app: notes that it is watched, and then each connection, look-up or datagram.
import dgram from 'node:dgram';
import dns from 'node:dns';
import { appendFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';

const note = (line) => appendFileSync(process.env.RHOSCOPE_NETWORK_LOG, `${line}\n`);

for (const [holder, name] of [
  [net.Socket.prototype, 'connect'],
  [dgram.Socket.prototype, 'send'],
  [dns, 'lookup'],
  [dns.promises, 'lookup'],
]) {
  const original = holder[name];
  holder[name] = function (...args) {
    note(`${name} ${JSON.stringify(args[0])}`);
    return original.apply(this, args);
  };
}
syncBuiltinESMExports();
note('watching');
