// A parsed file of an app's code, and the ways to move around in it.
import type { Comment, JSXElement, Node, parseSync, Program } from 'oxc-parser'
import type { Span } from '../../catalogs/splice.ts'

export type Parse = typeof parseSync

export interface Code {
  /** From the project's root. */
  file: string
  /** With `\n` line ends. */
  text: string
  program: Program
  comments: Comment[]
  /** Every node, each before those inside it. */
  nodes: Node[]
  parents: Map<Node, Node>
  isTyped: boolean
}

export type FunctionNode = Extract<Node, { params: unknown; async: boolean }>

const isNode = (value: unknown): value is Node =>
  typeof value === 'object' && value !== null && 'type' in value && 'start' in value

export const childrenOf = (node: Node): Node[] => Object.values(node).flat().filter(isNode)

export function nodesIn(root: Node, parents?: Map<Node, Node>): Node[] {
  const nodes: Node[] = []
  for (let stack = [root], node = stack.pop(); node; node = stack.pop()) {
    nodes.push(node)
    for (const child of childrenOf(node).reverse()) {
      parents?.set(child, node)
      stack.push(child)
    }
  }
  return nodes
}

export function parseCode(
  parse: Parse,
  file: string,
  text: string,
): Code | { problem: string; offset: number } {
  const isTyped = /\.[cm]?tsx?$/.test(file)
  const lang = isTyped ? (file.endsWith('x') ? 'tsx' : 'ts') : 'jsx'
  const { program, comments, errors } = parse(file, text, { lang, sourceType: 'module' })
  const [error] = errors
  if (error) return { problem: error.message, offset: error.labels[0]?.start ?? 0 }
  const parents = new Map<Node, Node>()
  return { file, text, program, comments, nodes: nodesIn(program, parents), parents, isTyped }
}

/** The nearest first. */
export function ancestorsOf({ parents }: Code, node: Node): Node[] {
  const ancestors: Node[] = []
  for (let parent = parents.get(node); parent; parent = parents.get(parent)) ancestors.push(parent)
  return ancestors
}

export const sourceOf = ({ text }: Code, { start, end }: Span): string => text.slice(start, end)

export const contains = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end

export const isFunction = (node: Node): node is FunctionNode =>
  node.type === 'FunctionDeclaration' ||
  node.type === 'FunctionExpression' ||
  node.type === 'ArrowFunctionExpression'

export const unwrap = (node: Node): Node =>
  node.type === 'ParenthesizedExpression' ? unwrap(node.expression) : node

/** The name of a variable, or the last one in `a.b.c`. */
export function nameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier' || node?.type === 'JSXIdentifier') return node.name
  if (node?.type === 'TSQualifiedName') return node.right.name
  if (node?.type === 'JSXMemberExpression' || (node?.type === 'MemberExpression' && !node.computed))
    return nameOf(node.property)
  return node?.type === 'ChainExpression' ? nameOf(node.expression) : undefined
}

export const calleeOf = (node: Node | null | undefined): string =>
  (node?.type === 'CallExpression' && nameOf(node.callee)) || ''

/** The value of a string that has no placeholders. */
export function stringOf(wrapped: Node | null | undefined): string | undefined {
  const node = wrapped && unwrap(wrapped)
  if (node?.type === 'JSXExpressionContainer') return stringOf(node.expression)
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined
}

export const tagOf = ({ openingElement }: JSXElement): string => nameOf(openingElement.name) ?? ''

export function attributeOf({ openingElement }: JSXElement, name: string): Node | undefined {
  const found = openingElement.attributes.find(
    (item) => item.type === 'JSXAttribute' && nameOf(item.name) === name,
  )
  return found?.type === 'JSXAttribute' ? (found.value ?? found) : undefined
}

/** In an object, or in a pattern that takes one apart. */
export function propertyOf(object: Node | undefined, name: string): Node | undefined {
  const inner = object?.type === 'JSXExpressionContainer' ? object.expression : object
  const properties: Node[] =
    inner?.type === 'ObjectExpression' || inner?.type === 'ObjectPattern' ? inner.properties : []
  const found = properties.find((each) => each.type === 'Property' && nameOf(each.key) === name)
  return found?.type === 'Property' ? found.value : undefined
}

export const isDirective = (node: Node): boolean => 'directive' in node && typeof node.directive === 'string'

export const hasDirective = ({ body }: { body: Node[] }, pattern: RegExp): boolean =>
  body.some(
    (node) =>
      node.type === 'ExpressionStatement' &&
      isDirective(node) &&
      pattern.test(stringOf(node.expression) ?? ''),
  )

/** The names that a pattern such as `{ a, b: [c] }` declares. */
function declaredBy(pattern: Node | null): Node[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern]
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        declaredBy(property.type === 'Property' ? property.value : property),
      )
    case 'ArrayPattern':
      return pattern.elements.flatMap(declaredBy)
    case 'AssignmentPattern':
      return declaredBy(pattern.left)
    case 'RestElement':
      return declaredBy(pattern.argument)
    default:
      return []
  }
}

function declaredIn(scope: Node): Node[] {
  if (isFunction(scope)) return scope.params.flatMap(declaredBy)
  if (scope.type === 'CatchClause') return declaredBy(scope.param)
  return childrenOf(scope).flatMap((statement) => {
    const inner = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement
    if (inner?.type === 'FunctionDeclaration') return inner.id ?? []
    return inner?.type === 'VariableDeclaration' ? inner.declarations.flatMap(({ id }) => declaredBy(id)) : []
  })
}

/** Where the variable that `name` means at `from` is declared, unless it is imported. */
export function findBinding(code: Code, from: Node, name: string): Node | undefined {
  for (const scope of ancestorsOf(code, from)) {
    const found = declaredIn(scope).find((declared) => nameOf(declared) === name)
    if (found) return found
  }
  return undefined
}
