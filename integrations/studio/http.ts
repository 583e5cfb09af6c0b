// Reading requests and writing responses.
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { pipeline } from 'node:stream/promises'
import type { z } from 'zod'
import { CuesmithError, type ErrorCode, toCuesmithError } from '../../src/errors.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { extensionOf } from '../../src/text/paths.ts'
import type { Problem } from './protocol.ts'

export interface Exchange {
  request: IncomingMessage
  response: ServerResponse
  /** A parameter of the query, or an empty string. */
  query: (name: string) => string
}

/** Returns the value to send as JSON. A route that writes the response itself returns nothing. */
export type Route = (exchange: Exchange) => Promise<unknown>

export class TooLargeError extends CuesmithError {}

const MAX_JSON_BYTES = 2 ** 20
const STATUS: Partial<Record<ErrorCode, number>> = {
  E_ARGUMENT_PARSING: 400,
  E_INVALID_PATH: 403,
  E_FILE_NOT_FOUND: 404,
  E_STALE: 409,
  E_OTHER: 500,
}
const TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  mp4: 'video/mp4',
  m4v: 'video/mp4',
  mov: 'video/quicktime',
  webm: 'video/webm',
  mkv: 'video/x-matroska',
  ogv: 'video/ogg',
  mp3: 'audio/mpeg',
  m4a: 'audio/mp4',
  wav: 'audio/wav',
  flac: 'audio/flac',
  ogg: 'audio/ogg',
  opus: 'audio/ogg',
}

export const toProblem = ({ message, hint }: { message: string; hint?: string }): Problem => ({
  message,
  hint,
})

/** `what` names the body where it is too large. */
export async function readBody(request: IncomingMessage, limit: number, what: string): Promise<Buffer> {
  const refusal = new TooLargeError(
    'E_FILE_OPERATION_FAILED',
    `${what} is over the limit of ${limit / 2 ** 20} MiB.`,
  )
  if (Number(request.headers['content-length']) > limit) throw refusal
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > limit) throw refusal
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

export async function readJson<T>({ request }: Exchange, schema: z.ZodType<T>): Promise<T> {
  const text = (await readBody(request, MAX_JSON_BYTES, 'The request')).toString()
  try {
    return schema.parse(JSON.parse(text))
  } catch (cause) {
    throw new CuesmithError('E_ARGUMENT_PARSING', 'The request is not one that the studio knows.', { cause })
  }
}

/** The page polls, so an ETag spares it a body that has not changed. */
export function sendJson({ request, response }: Exchange, value: unknown, status = 200): void {
  const body = JSON.stringify(value ?? null)
  const tag = `"${fingerprint(body, 16)}"`
  if (status === 200 && request.headers['if-none-match'] === tag) response.writeHead(304).end()
  else response.writeHead(status, { 'Content-Type': 'application/json', ETag: tag }).end(body)
}

export function sendError(exchange: Exchange, thrown: unknown): void {
  const { request, response } = exchange
  if (response.headersSent) return void response.destroy()
  const error = toCuesmithError(thrown)
  // A browser that is still sending would see a closed connection, and not the reason.
  request.resume()
  sendJson(exchange, toProblem(error), error instanceof TooLargeError ? 413 : (STATUS[error.code] ?? 422))
}

export function sendDownload({ response }: Exchange, name: string, content: string | Uint8Array): void {
  const encoded = encodeURIComponent(Buffer.from(name).toString()).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  )
  response
    .writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename*=UTF-8''${encoded}`,
    })
    .end(content)
}

/** With ranges, without which a video cannot seek. */
export async function sendFile({ request, response }: Exchange, path: string): Promise<void> {
  const { size } = await stat(path)
  const [range, from, to] = /^bytes=(?=\d|-\d)(\d*)-(\d*)$/.exec(request.headers.range ?? '') ?? []
  // `bytes=-500` asks for the last 500 bytes.
  const start = !from && to ? Math.max(0, size - Number(to)) : Number(from ?? 0)
  const end = from && to ? Math.min(Number(to), size - 1) : size - 1
  if (range && start > end) return void response.writeHead(416, { 'Content-Range': `bytes */${size}` }).end()
  response.writeHead(range ? 206 : 200, {
    'Content-Type': TYPES[extensionOf(path)] ?? 'application/octet-stream',
    'Content-Length': end - start + 1,
    'Accept-Ranges': 'bytes',
    ...(range && { 'Content-Range': `bytes ${start}-${end}/${size}` }),
  })
  await (size === 0 ? response.end() : pipeline(createReadStream(path, { start, end }), response))
}
