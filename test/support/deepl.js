// Stands in for DeepL's API on loopback, and refuses what its documentation says that it refuses.
import { randomUUID } from 'node:crypto'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { parseXml } from '@rgrove/parse-xml'
import { listen } from './proxy.js'

const GLOSSARY_LANGUAGES = ['DE', 'EN', 'ES', 'FR', 'JA', 'NB', 'PT', 'ZH']
const SOURCES = [...GLOSSARY_LANGUAGES, 'TH', 'TL']
const VARIANTS = ['EN-GB', 'EN-US', 'ES-419', 'FR-CA', 'PT-BR', 'PT-PT', 'ZH-HANS', 'ZH-HANT']
const TARGETS = [...SOURCES, ...VARIANTS]
const WITH_FORMALITY = ['DE', 'ES', 'FR', 'JA', 'PT']
const FIELDS = {
  text: Array.isArray,
  source_lang: (code) => SOURCES.includes(code.toUpperCase()),
  target_lang: (code) => TARGETS.includes(code.toUpperCase()),
  context: (value) => typeof value === 'string',
  glossary_id: (value) => typeof value === 'string',
  formality: (value) => ['default', 'more', 'less', 'prefer_more', 'prefer_less'].includes(value),
  split_sentences: (value) => ['0', '1', 'nonewlines'].includes(value),
  tag_handling: (value) => ['xml', 'html'].includes(value),
  tag_handling_version: (value) => ['v1', 'v2'].includes(value),
  outline_detection: (value) => typeof value === 'boolean',
}

export const refusal = (status, message, headers) => ({ status, headers, body: { message } })
const baseOf = (code) => code.toUpperCase().split('-')[0]
const escapeXml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;')

/** As under `nonewlines`, a newline is only a space. */
function translateText(text, entries) {
  const terms = entries.reduce((result, [source, target]) => result.replaceAll(source, `\0${target}\0`), text)
  const parts = terms.replaceAll('\n', ' ').split('\0')
  return parts.map((part, index) => (index % 2 ? part : part.replace(/\p{L}+/gu, '$&ö'))).join('')
}

function translateNode(node, entries) {
  if (node.type === 'text') return escapeXml(translateText(node.text, entries))
  const inner = node.children.map((child) => translateNode(child, entries)).join('')
  return inner === '' ? `<${node.name}/>` : `<${node.name}>${inner}</${node.name}>`
}

function translateXml(xml, entries) {
  const { children } = parseXml(`<root>${xml}</root>`).root
  return children.map((node) => translateNode(node, entries)).join('')
}

function translate(body, { glossaries }) {
  const wrong = Object.keys(body).find((name) => !FIELDS[name]?.(body[name]))
  if (wrong || !body.target_lang) return refusal(400, `Value for '${wrong ?? 'target_lang'}' not supported.`)
  if (!(body.text?.length > 0 && body.text.length <= 50)) return refusal(400, 'Wrong number of texts.')
  const target = baseOf(body.target_lang)
  if (['more', 'less'].includes(body.formality) && !WITH_FORMALITY.includes(target))
    return refusal(400, "'formality' is not supported for given 'target_lang'.")
  let entries = []
  if (body.glossary_id) {
    if (!body.source_lang) return refusal(400, 'Use of a glossary requires the source_lang parameter.')
    const glossary = glossaries.find(({ glossary_id: id }) => id === body.glossary_id)
    if (!glossary) return refusal(404, 'Glossary not found')
    const dictionary = glossary.dictionaries.find(
      (each) => baseOf(each.source_lang) === baseOf(body.source_lang) && baseOf(each.target_lang) === target,
    )
    if (!dictionary) return refusal(400, 'No dictionary found for language pair')
    entries = dictionary.entries.split('\n').map((line) => line.split('\t'))
  }
  try {
    const texts = body.text.map((text) => (body.tag_handling ? translateXml : translateText)(text, entries))
    return { body: { translations: texts.map((text) => ({ detected_source_language: 'EN', text })) } }
  } catch {
    return refusal(400, 'Tag handling parsing failed, please check input.')
  }
}

function areEntriesValid(tsv) {
  const rows = tsv.split('\n').map((line) => line.split('\t'))
  const isValid = (cell) =>
    cell && cell === cell.trim() && !/\p{Cc}/u.test(cell) && Buffer.byteLength(cell) <= 1024
  const hasRepeats = new Set(rows.map(([source]) => source)).size < rows.length
  return !hasRepeats && rows.every((row) => row.length === 2 && row.every(isValid))
}

function createGlossary({ name, dictionaries }, deepl) {
  for (const { source_lang: from, target_lang: to, entries, entries_format: format } of dictionaries) {
    if (from === to || ![from, to].every((code) => GLOSSARY_LANGUAGES.includes(code.toUpperCase())))
      return refusal(400, 'Unsupported glossary source and target language pair')
    if (format !== 'tsv' || !areEntriesValid(entries))
      return refusal(400, 'Invalid glossary entries provided')
  }
  if (deepl.glossaries.length >= deepl.maxGlossaries) return refusal(456, 'Too many glossaries')
  return { status: 201, body: deepl.addGlossary(name, { dictionaries }) }
}

function route({ call, body }, deepl) {
  if (call === 'POST /v2/translate') return translate(body, deepl)
  if (call === 'POST /v3/glossaries') return createGlossary(body, deepl)
  if (call === 'GET /v3/glossaries') return { body: { glossaries: deepl.glossaries } }
  const index = deepl.glossaries.findIndex(({ glossary_id: id }) => call === `DELETE /v3/glossaries/${id}`)
  if (index < 0) return refusal(404, 'Not found')
  deepl.glossaries.splice(index, 1)
  return { status: 204 }
}

/**
 * It translates by adding "ö" to each word. A key that ends in ":fx" has a free account, with room for one
 * glossary. `respond` gets each request first, and may return `{ status, headers, body }`.
 */
export async function startDeepl({ key = 'secret:fx', respond = async () => {} } = {}) {
  const server = createServer(async (incoming, response) => {
    const bytes = await buffer(incoming)
    const call = `${incoming.method} ${incoming.url}`
    const request = {
      call,
      headers: incoming.headers,
      body: bytes.length > 0 ? JSON.parse(bytes) : undefined,
    }
    deepl.calls.push(call)
    if (call === 'POST /v2/translate') request.number = deepl.requests.push(request.body)
    let reply = await deepl.respond(request)
    if (incoming.headers.authorization !== `DeepL-Auth-Key ${key}`) reply ??= refusal(403, 'Forbidden')
    if (bytes.length > 128 * 1024) reply ??= refusal(413, 'Request Entity Too Large')
    const { status = 200, headers, body } = reply ?? route(request, deepl)
    if (status >= 400) deepl.refusals.push(status)
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body))
  })
  const port = await listen(server)
  const deepl = {
    key,
    port,
    respond,
    maxGlossaries: key.endsWith(':fx') ? 1 : 1000,
    /** Each request's method and path. */
    calls: [],
    /** The bodies of the translation requests. */
    requests: [],
    /** The status of each error that it has sent. */
    refusals: [],
    glossaries: [],
    engine: { provider: 'deepl', baseUrl: `http://127.0.0.1:${port}`, apiKeyEnv: 'KEY' },
    addGlossary(name, { dictionaries = [], createdAt = Date.now() } = {}) {
      const time = new Date(createdAt).toISOString()
      const glossary = { glossary_id: randomUUID(), name, dictionaries, creation_time: time }
      deepl.glossaries.push(glossary)
      return glossary
    },
  }
  return deepl
}
