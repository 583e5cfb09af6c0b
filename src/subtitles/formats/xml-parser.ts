// Loads the XML parser on first use, since most runs read no XML and should not wait for it.
// The browser build replaces this file with xml-parser.browser.ts (see tsdown.config.ts).
import { createRequire } from 'node:module'
import type * as ParseXml from '@rgrove/parse-xml'

let parser: typeof ParseXml | undefined

export function loadXmlParser(): typeof ParseXml {
  return (parser ??= createRequire(import.meta.url)('@rgrove/parse-xml') as typeof ParseXml)
}
