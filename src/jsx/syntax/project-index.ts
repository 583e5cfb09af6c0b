// Answers questions about one file that need the project's other files. It matches names with regular
// expressions and does not follow imports, so it errs on the side of leaving code alone.
import { type CatalogText, toLineFeeds } from '../../catalogs/catalog-text.ts'
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'
import { type Code, findTypeDeclaration, type Parse, parseCode, type TypeNode } from './ast.ts'

export interface ProjectIndex {
  /** Returns the declaration of an exported type, or undefined unless exactly one file exports that name. */
  findType(name: string): TypeNode | undefined
  /** Whether any file passes JSX to a prop or property of that name. */
  receivesJsx(name: string): boolean
  /** Returns why a component cannot call a hook, judging by how other code uses it. */
  findUsageProblem(name: string, isClient: boolean): string | undefined
}

const EXPORTED_TYPE = /^export (?:interface|type) (\w+)/gm
/** `icon={<Star />}`, `icon: <Star />` and `render: () => <Star />`. */
const JSX_PROP = /\b(\w{1,60})(?:=\{|: (?:\([^()]{0,80}\) =>)?)[\s(]{0,80}<[A-Za-z>]/g
/** `Row(props)` and `items.map(Row)`. */
const CALLED_COMPONENT = /(?<![\w.$]|function |new |class )([A-Z]\w*)\(|\.(?:map|flatMap)\(([A-Z]\w*)\)/g
/** A component that is the root of its own React tree: a string, an image, a PDF or an email. */
const ROOT_COMPONENT =
  /\b(?:renderTo\w+|ImageResponse|satori|pdf)\(\s*<([A-Z]\w*)|\breact: \(?\s*<([A-Z]\w*)/g
const RENDERED_COMPONENT = /<([A-Z]\w*)/g
const PROVIDER = /<NextIntlClientProvider\b[^]*<\/NextIntlClientProvider>/

/** Collects what the pattern's first or second group captures. */
const findNames = (texts: string[], pattern: RegExp): Set<string> =>
  new Set(
    texts.flatMap((text) => Array.from(text.matchAll(pattern), ([, first, second]) => first ?? second ?? '')),
  )

export function createProjectIndex(scripts: Map<string, CatalogText>, parse: Parse): ProjectIndex {
  const texts = [...scripts.values()].map(({ text }) => text)
  const exportedTypes = groupBy(
    [...scripts].flatMap(([file, { text }]) =>
      [...findNames([text], EXPORTED_TYPE)].map((name) => ({ name, file })),
    ),
    ({ name }) => name,
  )
  const jsxProps = findNames(texts, JSX_PROP)
  const called = findNames(texts, CALLED_COMPONENT)
  const roots = findNames(texts, ROOT_COMPONENT)
  const outsideProvider = findNames(
    texts.flatMap((text) => (PROVIDER.test(text) ? text.replace(PROVIDER, '') : [])),
    RENDERED_COMPONENT,
  )
  const parseFile = memoise((file): Code | undefined => {
    const code = parseCode(parse, file, toLineFeeds(scripts.get(file)?.text ?? ''))
    return 'problem' in code ? undefined : code
  })
  return {
    receivesJsx: (name) => jsxProps.has(name),
    findType: memoise((name) => {
      const [first, second] = exportedTypes.get(name) ?? []
      const code = first && !second ? parseFile(first.file) : undefined
      return code && findTypeDeclaration(code, name)
    }),
    findUsageProblem(name, isClient) {
      if (called.has(name)) return `${name} is called as a plain function, where a hook may not run`
      return roots.has(name) || (isClient && outsideProvider.has(name))
        ? `${name} is rendered outside the provider`
        : undefined
    },
  }
}
