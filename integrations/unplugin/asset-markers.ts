// Vite replaces an asset's placeholder with `"+url+"` where the URL is only known at run time, so the placeholder
// must be in double quotes. A framework's compiler may put a tag's attribute in any kind of string. So a component
// gets a marker, and once it is compiled, that becomes a placeholder in a string of its own.

/** Vite's placeholder for an asset's URL. It respects `base`, and gives server builds the client's URLs. */
export const toPlaceholder = (reference: string): string => `__VITE_ASSET__${reference}__`

/** A marker is as long as what replaces it, so source maps stay right. */
const MARKER_START = '__CUESMITH_TRACK_URL'

/** A compiler would escape a `$` for a template literal. */
export const toMarker = (reference: string): string => `${MARKER_START}${reference.replaceAll('$', '_')}__`

export const hasMarkers = (code: string): boolean => code.includes(MARKER_START)

interface SyntaxNode {
  type?: string
  start: number
  end: number
}

function findStrings(value: unknown, found: SyntaxNode[] = []): SyntaxNode[] {
  if (typeof value !== 'object' || value === null) return found
  const node = value as SyntaxNode
  if (node.type === 'Literal' || node.type === 'TemplateElement') found.push(node)
  else for (const child of Object.values(value)) findStrings(child, found)
  return found
}

/** `program` is the syntax tree of `code`, and `references` are those that markers were made for. */
export function replaceMarkers(code: string, program: unknown, references: Iterable<string>): string {
  const strings = findStrings(program)
  let result = code
  for (const reference of references) {
    result = result.replaceAll(toMarker(reference), (marker, at: number) => {
      const node = strings.find(({ start, end }) => start <= at && at < end)
      const placeholder = `"${toPlaceholder(reference)}"`
      if (!node) return marker
      const quote = code[node.start]
      return node.type === 'Literal' ? `${quote}+${placeholder}+${quote}` : `\${${placeholder} }`
    })
  }
  return result
}
