// The browser host: the window and the service on loopback. Every address starts with a token made for this launch.
// A call is one POST, answered by lines of JSON: any updates, then the reply. Closing the connection cancels it.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
import { parseJson } from '../../../src-core/domain/json.ts';
import { LIMITS, tooLarge } from '../../../src-core/domain/limits.ts';
import type { Service } from '../../service/service.ts';
import { readAsset, SECURITY_HEADERS } from '../assets.ts';

const LOOPBACK = '127.0.0.1';

export interface BrowserHost {
  url: string;
  close(): void;
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'content-type': 'text/plain', connection: 'close' }).end(reason);
}

function isSame(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

async function answerCall(service: Service, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (!(Number(request.headers['content-length']) <= LIMITS.jsonBytes))
    return refuse(response, 413, tooLarge('The message', LIMITS.jsonBytes / 2 ** 20, 'MB').message);
  const controller = new AbortController();
  response.on('close', () => controller.abort());
  const bytes = await buffer(request);
  const read = attempt(() => ({ message: parseJson(bytes, 'The message') }));
  if (isFailure(read)) return refuse(response, 400, read.error.message);
  response.writeHead(200, { ...SECURITY_HEADERS, 'content-type': 'application/x-ndjson', 'cache-control': 'no-store' });
  const reply = await service.handle(read.message, {
    signal: controller.signal,
    onUpdate: (update) => response.write(`${JSON.stringify({ update })}\n`),
  });
  response.end(`${JSON.stringify({ reply })}\n`);
}

export async function startBrowserHost(service: Service): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');
  const server = createServer();
  await once(server.listen(0, LOOPBACK), 'listening');
  const host = `${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  const origin = `http://${host}`;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, headers, url = '' } = request;
    const [, given = '', ...rest] = url.split('?')[0].split('/');
    const path = rest.join('/');
    if (headers.host !== host) return refuse(response, 403, 'Wrong Host.');
    if ((headers.origin ?? (method === 'GET' ? origin : '')) !== origin) return refuse(response, 403, 'Wrong Origin.');
    if (!isSame(given, token) || rest.length === 0)
      return refuse(response, 403, 'Open the whole address that Rhoscope printed when it started.');
    if (method === 'POST' && path === 'call') return answerCall(service, request, response);
    if (method !== 'GET') return refuse(response, 405, 'Method not allowed.');
    const asset = await readAsset(path);
    response.writeHead(asset.status, asset.headers).end(asset.body);
  }

  server.on('request', (request, response) => void answer(request, response).catch(() => response.destroy()));
  return {
    url: `${origin}/${token}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
