// Parses a script, and has helpers to walk and query its syntax tree.
import type { Comment, JSXElement, Node, parseSync, Program } from 'oxc-parser'
import type { Span } from '../../catalogs/splice.ts'

export type Parse = typeof parseSync

export interface Code {
  /** Relative to the project's root. */
  file: string
  /** With `\n` line ends. */
  text: string
  program: Program
  comments: Comment[]
  /** Every node, in pre-order. */
  nodes: Node[]
  parents: Map<Node, Node>
  isTypeScript: boolean
}

/** A type annotation or declaration. */
export interface TypeNode {
  type: Node
  /** The file that it is written in, where the names in it are looked up. */
  code: Code
  isOptional?: boolean
}

export type FunctionNode = Extract<Node, { params: unknown; async: boolean }>

const isNode = (value: unknown): value is Node =>
  typeof value === 'object' && value !== null && 'type' in value && 'start' in value

export const childrenOf = (node: Node): Node[] => Object.values(node).flat().filter(isNode)

/** Lists `root` and its descendants in pre-order, and records each one's parent in `parents` if given. */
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
  const isTypeScript = /\.[cm]?tsx?$/.test(file)
  const typeScriptDialect = file.endsWith('x') ? 'tsx' : 'ts'
  const lang = isTypeScript ? typeScriptDialect : 'jsx'
  const { program, comments, errors } = parse(file, text, { lang, sourceType: 'module' })
  const [error] = errors
  if (error) return { problem: error.message, offset: error.labels[0]?.start ?? 0 }
  const parents = new Map<Node, Node>()
  return { file, text, program, comments, nodes: nodesIn(program, parents), parents, isTypeScript }
}

/** The parent comes first. */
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

/** Empty for an arrow function whose body is an expression. */
export const statementsOf = ({ body }: FunctionNode): Node[] =>
  body?.type === 'BlockStatement' ? body.body : []

export const skipParentheses = (node: Node): Node =>
  node.type === 'ParenthesizedExpression' ? skipParentheses(node.expression) : node

/** Returns the name of an identifier, or `c` for `a.b.c`. */
export function nameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier' || node?.type === 'JSXIdentifier') return node.name
  if (node?.type === 'TSQualifiedName') return node.right.name
  if (node?.type === 'JSXMemberExpression' || (node?.type === 'MemberExpression' && !node.computed))
    return nameOf(node.property)
  return node?.type === 'ChainExpression' ? nameOf(node.expression) : undefined
}

/** Returns the name of the function that a node calls, or an empty string. */
export const calleeOf = (node: Node | null | undefined): string =>
  (node?.type === 'CallExpression' && nameOf(node.callee)) || ''

/** Returns the value of a string literal, or of a template without expressions. */
export function stringOf(expression: Node | null | undefined): string | undefined {
  const node = expression && skipParentheses(expression)
  if (node?.type === 'JSXExpressionContainer') return stringOf(node.expression)
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined
}

export const tagOf = ({ openingElement }: JSXElement): string => nameOf(openingElement.name) ?? ''

/** Returns an attribute's value, or the attribute itself if it has none, as in `<input disabled>`. */
export function attributeOf({ openingElement }: JSXElement, name: string): Node | undefined {
  const found = openingElement.attributes.find(
    (item) => item.type === 'JSXAttribute' && nameOf(item.name) === name,
  )
  return found?.type === 'JSXAttribute' ? (found.value ?? found) : undefined
}

/** Returns a property's value in an object literal, or its target in a destructuring pattern. */
export function propertyOf(object: Node | undefined, name: string): Node | undefined {
  const inner = object?.type === 'JSXExpressionContainer' ? object.expression : object
  const properties: Node[] =
    inner?.type === 'ObjectExpression' || inner?.type === 'ObjectPattern' ? inner.properties : []
  const found = properties.find((each) => each.type === 'Property' && nameOf(each.key) === name)
  return found?.type === 'Property' ? found.value : undefined
}

export function findTypeDeclaration(code: Code, name: string): TypeNode | undefined {
  const type = code.nodes.find(
    (node) =>
      (node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration') &&
      node.id.name === name,
  )
  return type && { type, code }
}

export const isDirective = (node: Node): boolean => 'directive' in node && typeof node.directive === 'string'

export const hasDirective = ({ body }: { body: Node[] }, pattern: RegExp): boolean =>
  body.some(
    (node) =>
      node.type === 'ExpressionStatement' &&
      isDirective(node) &&
      pattern.test(stringOf(node.expression) ?? ''),
  )

/** Returns the identifiers that a pattern such as `{ a, b: [c] }` declares. */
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

/**
 * Returns the identifier that declares `name` in the scope of `from`, or undefined for an import or a global.
 */
export function findBinding(code: Code, from: Node, name: string): Node | undefined {
  for (const scope of ancestorsOf(code, from)) {
    const found = declaredIn(scope).find((declared) => nameOf(declared) === name)
    if (found) return found
  }
  return undefined
}
