// Replaces xml-parser.ts in the browser build, where a module cannot be loaded both lazily and synchronously.
import * as parser from '@rgrove/parse-xml'

export function loadXmlParser(): typeof parser {
  return parser
}
