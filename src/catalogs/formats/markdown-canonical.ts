// Markdown can write one thing in several ways, and a formatter such as Prettier changes between them. These
// return keys that are equal for such versions. They work on a record's texts, and so load no parser.

/** Code and addresses, in which every character counts. */
const VERBATIM = /(?<![`\\])(`+)(?!`)(.+?)(?<!`)\1(?!`)|(?<=\]\(<?)[^\s<>)]+|\bhttps?:\/\/[^\s<>]*[^\s<>*_]/g
const MASK = /\ue002(\d+)\ue003/g
/** Stands for each character of an emphasis delimiter. */
const EMPHASIS = '\ue004'
const STARS = /(?<!\\)(\*\*?)(?=\S)(.{1,2000}?)(?<=[^\s\\])\1/g
const UNDERSCORES = /(?<![\\\p{L}\p{N}])(__?)(?=\S)(.{1,2000}?)(?<=[^\s\\])\1(?![\p{L}\p{N}])/gu
const MOST_NESTING = 3
const FENCE = /^[\s>]*(?:`{3,}|~{3,})/

/** For the text of a paragraph, a heading, a table's cell or a value in the front matter. */
export function canonicalInline(markdown: string): string {
  const line = markdown
    .normalize()
    .replace(/\\?[ \t]*\n[ \t>]*/g, (found) => (found[0] === '\\' ? '\\ ' : ' '))
  if (!/[*_\\~\t]| {2}|\]\(|^'/.test(line)) return line
  const verbatim: string[] = []
  let text = line.replace(
    VERBATIM,
    (found, _, code?: string) => `\ue002${verbatim.push(code ? `\`${code}\`` : found) - 1}\ue003`,
  )
  const mark = (_: string, delimiter: string, inner: string): string =>
    EMPHASIS.repeat(delimiter.length) + inner + EMPHASIS.repeat(delimiter.length)
  for (let depth = 0; depth < MOST_NESTING; depth++)
    text = text.replace(STARS, mark).replace(UNDERSCORES, mark)
  return text
    .replace(/\\(?=[!-/:-@[-`{-~])/g, '')
    .replace(/~~/g, '~')
    .replace(/[ \t]+/g, ' ')
    .replace(/\]\(<?(\ue002\d+\ue003)>?(?: ['"(](.{0,500}?)['")])?\)/g, (_, url: string, title?: string) =>
      title === undefined ? `](${url})` : `](${url} "${title}")`,
    )
    .replace(/^'(.*)'$/, (_, inner: string) => `"${inner.replaceAll("''", "'")}"`)
    .replace(MASK, (_, index: string) => verbatim[Number(index)] ?? '')
}

/** For what stands between two paragraphs. Fenced code counts as it is, and so does every word. */
export function canonicalLead(lead: string): string {
  let isInCode = false
  const lines = lead.split('\n').map((line) => {
    if (FENCE.test(line)) {
      isInCode = !isInCode
      return line.replace(FENCE, '```')
    }
    if (isInCode) return `${line}\n`
    // Rules, the underlines of headings and the delimiters of tables can have any length.
    return line
      .replace(/^[\s>]*(?:[*+-]|\d+[.)])(?= |$)/, (marker) =>
        marker.replace(/[*+]/, '-').replace(/\d+[.)]/, '1.'),
      )
      .replace(/\s/g, '')
      .replace(/[*_-]{3,}|(?<=[|:])-+(?=[|:])/g, '---')
      .replaceAll("'", '"')
  })
  return lines.join('')
}
