// What a project's other files tell about one of them. Names are matched without following imports, which errs
// on the side of leaving code alone.
import { type CatalogText, toLineFeeds } from '../../catalogs/catalog-text.ts'
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'
import { type Code, type Parse, parseCode } from './ast.ts'
import { declarationOfType, type Surroundings } from './value-kinds.ts'

const CALLED = /(?<![\w.$]|function |new |class )([A-Z]\w*)\(|\.(?:map|flatMap)\(([A-Z]\w*)\)/g
const RENDERED_ALONE =
  /\b(?:renderTo\w+|ImageResponse|satori|pdf)\(\s*<([A-Z]\w*)|\breact: \(?\s*<([A-Z]\w*)/g
const PROVIDER = /<NextIntlClientProvider\b[^]*<\/NextIntlClientProvider>/

export function createSurroundings(all: Map<string, CatalogText>, parse: Parse): Surroundings {
  const texts = [...all.values()].map(({ text }) => text)
  const namesIn = (list: string[], pattern: RegExp): Set<string> =>
    new Set(
      list.flatMap((text) => Array.from(text.matchAll(pattern), ([, one, other]) => one ?? other ?? '')),
    )
  const types = groupBy(
    [...all].flatMap(([file, { text }]) =>
      [...namesIn([text], /^export (?:interface|type) (\w+)/gm)].map((name) => ({ name, file })),
    ),
    ({ name }) => name,
  )
  const jsxNames = namesIn(texts, /\b(\w{1,60})(?:=\{|: (?:\([^()]{0,80}\) =>)?)[\s(]{0,80}<[A-Za-z>]/g)
  const [called, alone] = [namesIn(texts, CALLED), namesIn(texts, RENDERED_ALONE)]
  const beside = namesIn(
    texts.flatMap((text) => (PROVIDER.test(text) ? text.replace(PROVIDER, '') : [])),
    /<([A-Z]\w*)/g,
  )
  const codeOf = memoise((file): Code | undefined => {
    const code = parseCode(parse, file, toLineFeeds(all.get(file)?.text ?? ''))
    return 'problem' in code ? undefined : code
  })
  return {
    holdsJsx: (name) => jsxNames.has(name),
    findType: memoise((name) => {
      const [only, second] = types.get(name) ?? []
      const code = only && !second ? codeOf(only.file) : undefined
      return code && declarationOfType(code, name)
    }),
    problemOfComponent(name, isClient) {
      if (called.has(name)) return `${name} is called as a plain function, where a hook may not run`
      return alone.has(name) || (isClient && beside.has(name))
        ? `${name} is rendered outside the provider`
        : undefined
    },
  }
}
