// Finds the declared type of an expression. TypeScript's checker is no option, since the app's packages may
// not be installed, so this follows the annotations in the project's own files.
import type { Node } from 'oxc-parser'
import {
  calleeOf,
  type Code,
  findBinding,
  findTypeDeclaration,
  type FunctionNode,
  isFunction,
  nameOf,
  type TypeNode,
  skipParentheses,
} from './ast.ts'
import type { ProjectIndex } from './project-index.ts'

/** The state of the search for one expression's type. */
export interface TypeLookup {
  code: Code
  projectIndex: ProjectIndex
  steps: number
}

/** Ends the search where aliases or variables refer to each other in a cycle. */
const MAX_STEPS = 200
/** Generic types whose properties are, for our purpose, those of their first argument. */
const TRANSPARENT_GENERIC = /^(?:Readonly|PropsWithChildren|FC|FunctionComponent|Pick|Omit)$/

/** Counts a step, and returns false once the limit is passed. */
export const takeStep = (lookup: TypeLookup): boolean => ++lookup.steps <= MAX_STEPS

export const isNullishType = ({ type }: Node): boolean =>
  type === 'TSNullKeyword' || type === 'TSUndefinedKeyword'

const toTypeNode = (type: Node | null | undefined, { code }: TypeLookup): TypeNode | undefined =>
  type ? { type, code } : undefined

/** Follows aliases and wrappers to the type behind them. `T | undefined` becomes an optional `T`. */
export function resolveType(typed: TypeNode | undefined, lookup: TypeLookup): TypeNode | undefined {
  if (!typed || !takeStep(lookup)) return undefined
  const { type } = typed
  if (
    type.type === 'TSTypeAnnotation' ||
    type.type === 'TSTypeAliasDeclaration' ||
    type.type === 'TSParenthesizedType' ||
    type.type === 'TSTypeOperator'
  )
    return resolveType({ ...typed, type: type.typeAnnotation }, lookup)
  if (type.type === 'TSUnionType') {
    const [first, second] = type.types.filter((each) => !isNullishType(each))
    return first && !second ? resolveType({ ...typed, type: first, isOptional: true }, lookup) : typed
  }
  if (type.type !== 'TSTypeReference' && type.type !== 'TSInterfaceHeritage') return typed
  const name = nameOf(type.type === 'TSTypeReference' ? type.typeName : type.expression) ?? ''
  const [argument] = type.typeArguments?.params ?? []
  if (argument && TRANSPARENT_GENERIC.test(name)) return resolveType({ ...typed, type: argument }, lookup)
  const declaration = findTypeDeclaration(typed.code, name) ?? lookup.projectIndex.findType(name)
  return declaration ? resolveType({ ...declaration, isOptional: typed.isOptional }, lookup) : typed
}

function membersOf(type: Node): Node[] {
  if (type.type === 'TSTypeLiteral') return type.members
  return type.type === 'TSInterfaceDeclaration' ? type.body.body : []
}

function baseTypesOf(type: Node): Node[] {
  if (type.type === 'TSIntersectionType') return type.types
  return type.type === 'TSInterfaceDeclaration' ? type.extends : []
}

function typeOfProperty(
  owner: TypeNode | undefined,
  name: string | undefined,
  lookup: TypeLookup,
): TypeNode | undefined {
  const typed = resolveType(owner, lookup)
  if (!typed) return undefined
  for (const member of membersOf(typed.type))
    if (member.type === 'TSPropertySignature' && nameOf(member.key) === name && member.typeAnnotation)
      return { code: typed.code, type: member.typeAnnotation, isOptional: member.optional }
  return baseTypesOf(typed.type)
    .map((base) => typeOfProperty({ ...typed, type: base }, name, lookup))
    .find(Boolean)
}

/** Infers an unannotated parameter in `const A: FC<Props> = (props) => …` and `items.map((item) => …)`. */
function typeOfFirstParameter(callback: FunctionNode, lookup: TypeLookup): TypeNode | undefined {
  const parent = lookup.code.parents.get(callback)
  if (parent?.type === 'VariableDeclarator') return toTypeNode(parent.id.typeAnnotation, lookup)
  if (
    parent?.type !== 'CallExpression' ||
    calleeOf(parent) !== 'map' ||
    parent.callee.type !== 'MemberExpression'
  )
    return undefined
  const list = resolveType(declaredTypeOf(parent.callee.object, lookup), lookup)
  return list?.type.type === 'TSArrayType' ? { code: list.code, type: list.type.elementType } : undefined
}

/** `pattern` is a declared identifier, or a destructuring pattern around one. */
function typeOfPattern(pattern: Node, lookup: TypeLookup): TypeNode | undefined {
  const { code } = lookup
  const parent = code.parents.get(pattern)
  const grandparent = parent && code.parents.get(parent)
  if ('typeAnnotation' in pattern && pattern.typeAnnotation)
    return {
      code,
      type: pattern.typeAnnotation,
      isOptional: 'optional' in pattern && pattern.optional === true,
    }
  if (parent?.type === 'AssignmentPattern') {
    // With a default value, it is never undefined.
    const typed = typeOfPattern(parent, lookup)
    return typed && { ...typed, isOptional: false }
  }
  if (parent?.type === 'Property' && grandparent)
    return typeOfProperty(typeOfPattern(grandparent, lookup), nameOf(parent.key), lookup)
  if (parent?.type === 'VariableDeclarator')
    return parent.init ? declaredTypeOf(parent.init, lookup) : undefined
  if (parent?.type === 'ArrayPattern' && grandparent?.type === 'VariableDeclarator') {
    const { init } = grandparent
    const isState = init?.type === 'CallExpression' && calleeOf(init) === 'useState'
    return isState ? toTypeNode(init.typeArguments?.params[0], lookup) : undefined
  }
  const isFirstParameter = parent && isFunction(parent) && parent.params[0] === pattern
  return isFirstParameter ? typeOfFirstParameter(parent, lookup) : undefined
}

export function declaredTypeOf(expression: Node, lookup: TypeLookup): TypeNode | undefined {
  const node = skipParentheses(expression)
  if (!takeStep(lookup)) return undefined
  if (node.type === 'TSAsExpression') return toTypeNode(node.typeAnnotation, lookup)
  if (node.type === 'MemberExpression')
    return typeOfProperty(declaredTypeOf(node.object, lookup), nameOf(node), lookup)
  const binding = node.type === 'Identifier' ? findBinding(lookup.code, node, node.name) : undefined
  return binding && typeOfPattern(binding, lookup)
}
