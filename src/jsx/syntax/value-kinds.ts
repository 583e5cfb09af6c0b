// Guesses what an expression in a sentence evaluates to, which decides how it is passed to the message.
import type { CallExpression, Node } from 'oxc-parser'
import {
  calleeOf,
  type Code,
  findBinding,
  isFunction,
  nameOf,
  sourceOf,
  stringOf,
  type TypeNode,
  skipParentheses,
} from './ast.ts'
import { declaredTypeOf, isNullishType, resolveType, takeStep, type TypeLookup } from './declared-types.ts'
import type { ProjectIndex } from './project-index.ts'

/**
 * From the narrowest to the widest. `optional` is text that may be null or undefined. `node` is anything else
 * that React must render itself: an element, an array, a boolean.
 */
const KINDS = ['number', 'text', 'optional', 'unknown', 'node'] as const
export type ValueKind = (typeof KINDS)[number]

const NODE_NAME =
  /^(?:children|icon|element|node|component|slot)$|(?:Icon|Element|Node|Component|Slot)$|^render[A-Z]/
const NODE_TYPE = /^(?:ReactNode|ReactElement|ReactChild|Element|ComponentChildren|VNode)$/
const NODE_CALL = /^(?:map|flatMap|filter|rich|createElement|cloneElement)$/
const TEXT_CALL =
  /^(?:t|String|to(?:Fixed|String|UpperCase|LowerCase|Locale\w+|DateString|ISOString)|join|trim|pad(?:Start|End)|stringify)$/
const NUMBER_CALL = /^(?:Number|parseInt|parseFloat|round|floor|ceil|getFullYear|now)$/
/** Methods that return the same kind as the string or array that they are called on. */
const SAME_KIND_CALL = /^(?:slice|concat|toSorted|sort)$/

const widest = (kinds: ValueKind[]): ValueKind => KINDS.findLast((kind) => kinds.includes(kind)) ?? 'unknown'

function kindOfResolvedType(typed: TypeNode, lookup: TypeLookup): ValueKind {
  const { type } = typed
  switch (type.type) {
    case 'TSUnionType':
      return widest(type.types.map((each) => kindOfType({ ...typed, type: each }, lookup)))
    case 'TSLiteralType':
      return kindOfExpression(type.literal, lookup)
    case 'TSStringKeyword':
    case 'TSTemplateLiteralType':
      return 'text'
    case 'TSNumberKeyword':
      return 'number'
    case 'TSBooleanKeyword':
    case 'TSBigIntKeyword':
    case 'TSArrayType':
      return 'node'
    case 'TSTypeReference':
      return NODE_TYPE.test(nameOf(type.typeName) ?? '') ? 'node' : 'unknown'
    default:
      return isNullishType(type) ? 'optional' : 'unknown'
  }
}

function kindOfType(declared: TypeNode, lookup: TypeLookup): ValueKind {
  const typed = resolveType(declared, lookup)
  if (!typed) return 'unknown'
  const kind = kindOfResolvedType(typed, lookup)
  return typed.isOptional ? widest([kind, 'optional']) : kind
}

const findAssignedValues = ({ nodes }: Code, name: string | undefined): Node[] =>
  nodes.flatMap((node) =>
    node.type === 'AssignmentExpression' && nameOf(node.left) === name ? node.right : [],
  )

/** Judges a variable that has no declared type by the values that it is given. */
function kindOfBinding(binding: Node | undefined, lookup: TypeLookup): ValueKind {
  const { code } = lookup
  const kindOf = (node: Node): ValueKind => kindOfExpression(node, lookup)
  const parent = binding && code.parents.get(binding)
  const grandparent = parent && code.parents.get(parent)
  if (parent?.type === 'AssignmentPattern') return kindOf(parent.right) === 'node' ? 'node' : 'unknown'
  if (parent?.type === 'VariableDeclarator' && grandparent?.type === 'VariableDeclaration') {
    const assigned = grandparent.kind === 'const' ? [] : findAssignedValues(code, nameOf(binding))
    return widest([parent.init ? kindOf(parent.init) : 'optional', ...assigned.map(kindOf)])
  }
  const init = grandparent?.type === 'VariableDeclarator' ? grandparent.init : undefined
  const [initialState] =
    init?.type === 'CallExpression' && calleeOf(init) === 'useState' ? init.arguments : []
  // `useState(null)` says nothing about the values that are set later.
  if (initialState) return kindOf(initialState) === 'optional' ? 'unknown' : kindOf(initialState)
  return parent?.type === 'FunctionDeclaration' && parent.id === binding ? kindOf(parent) : 'unknown'
}

/** Whether `table[key]` looks up an element, as in `icons[status]`. */
function isTableOfNodes(code: Code, table: Node): boolean {
  const name = nameOf(table) ?? ''
  const binding = findBinding(code, table, name)
  const declaration = binding && code.parents.get(binding)
  const source = declaration?.type === 'VariableDeclarator' ? sourceOf(code, declaration) : ''
  return /icons?$/i.test(name) || /<\/|\/>|React(?:Node|Element)|JSX\.Element/.test(source)
}

/** For a variable, a property, and any expression that has no rule of its own. */
function kindOfReference(node: Node, lookup: TypeLookup): ValueKind {
  const { code, projectIndex } = lookup
  const name = nameOf(node) ?? ''
  if (node.type === 'MemberExpression' && node.computed && isTableOfNodes(code, node.object)) return 'node'
  if (name === 'undefined') return 'optional'
  if (name === 'length' && node.type === 'MemberExpression') return 'number'
  const typed = declaredTypeOf(node, lookup)
  const binding = !typed && node.type === 'Identifier' ? findBinding(code, node, name) : undefined
  const kind = typed ? kindOfType(typed, lookup) : kindOfBinding(binding, lookup)
  return kind === 'unknown' && (NODE_NAME.test(name) || projectIndex.receivesJsx(name)) ? 'node' : kind
}

function kindOfCall(call: CallExpression, lookup: TypeLookup): ValueKind {
  const { callee } = call
  const name = calleeOf(call)
  if (TEXT_CALL.test(name)) return 'text'
  if (NUMBER_CALL.test(name)) return 'number'
  if (SAME_KIND_CALL.test(name) && callee.type === 'MemberExpression')
    return kindOfExpression(callee.object, lookup)
  if (NODE_CALL.test(name)) return 'node'
  // The function itself contains JSX, or a callback that is passed to it does.
  const returnsJsx = [callee, ...call.arguments].some(
    (each) => kindOfExpression(each, lookup) === 'node' && (each === callee || isFunction(each)),
  )
  return returnsJsx ? 'node' : 'unknown'
}

function kindOfExpression(expression: Node, lookup: TypeLookup): ValueKind {
  const node = skipParentheses(expression)
  if (!takeStep(lookup)) return 'unknown'
  if (isFunction(node)) return /<\/|\/>/.test(sourceOf(lookup.code, node)) ? 'node' : 'unknown'
  if (stringOf(node) !== undefined || node.type === 'TemplateLiteral') return 'text'
  switch (node.type) {
    case 'JSXElement':
    case 'JSXFragment':
    case 'ArrayExpression':
      return 'node'
    case 'Literal':
      if (node.value === null) return 'optional'
      return typeof node.value === 'number' ? 'number' : 'node'
    case 'UnaryExpression':
      return node.operator === '!' ? 'node' : 'text'
    case 'BinaryExpression':
      if (node.operator === '+') return 'text'
      return /^[-*/%]+$/.test(node.operator) ? 'number' : 'node'
    case 'ConditionalExpression':
      return widest([kindOfExpression(node.consequent, lookup), kindOfExpression(node.alternate, lookup)])
    case 'LogicalExpression': {
      const left = kindOfExpression(node.left, lookup)
      if (node.operator === '&&') return 'node'
      // `||` and `??` never return a left side that is null or undefined.
      return widest([left === 'node' ? left : 'text', kindOfExpression(node.right, lookup)])
    }
    case 'ChainExpression':
      return widest([kindOfExpression(node.expression, lookup), 'optional'])
    case 'CallExpression':
      return kindOfCall(node, lookup)
    default:
      return kindOfReference(node, lookup)
  }
}

export const kindOfValue = (
  value: Node,
  { code, projectIndex }: { code: Code; projectIndex: ProjectIndex },
): ValueKind => kindOfExpression(value, { code, projectIndex, steps: 0 })
