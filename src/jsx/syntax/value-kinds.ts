// What a value inside a sentence may be. There is no type checker to ask, since the app's packages need not be
// installed, so this follows the annotations that the project's own files have.
import type { Node } from 'oxc-parser'
import { calleeOf, type Code, findBinding, isFunction, nameOf, sourceOf, stringOf, unwrap } from './ast.ts'

/** From the narrowest. `optional` is text or nothing, and `node` is whatever React renders. */
const KINDS = ['number', 'text', 'optional', 'unknown', 'node'] as const
export type ValueKind = (typeof KINDS)[number]

/** What the project's other files tell. */
export interface Surroundings {
  /** The declaration of an exported type, if only one has that name. */
  findType(name: string): Typed | undefined
  /** Whether a prop or property of that name is given JSX anywhere. */
  holdsJsx(name: string): boolean
  /** Why the way in which a component is used rules out a hook. */
  problemOfComponent(name: string, isClient: boolean): string | undefined
}

interface Typed {
  type: Node
  /** The file whose names it uses. */
  code: Code
  isOptional?: boolean
}

const NODE_NAME =
  /^(?:children|icon|element|node|component|slot)$|(?:Icon|Element|Node|Component|Slot)$|^render[A-Z]/
const NODE_TYPE = /^(?:ReactNode|ReactElement|ReactChild|Element|ComponentChildren|VNode)$/
const TEXT_CALL =
  /^(?:t|String|to(?:Fixed|String|UpperCase|LowerCase|Locale\w+|DateString|ISOString)|join|trim|pad(?:Start|End)|stringify)$/
const NUMBER_CALL = /^(?:Number|parseInt|parseFloat|round|floor|ceil|getFullYear|now)$/
/** Aliases and variables may refer to each other in a circle. */
const MAX_STEPS = 200

const widest = (kinds: ValueKind[]): ValueKind => KINDS.findLast((kind) => kinds.includes(kind)) ?? 'unknown'

export function declarationOfType(code: Code, name: string): Typed | undefined {
  const type = code.nodes.find(
    (node) =>
      (node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration') &&
      node.id.name === name,
  )
  return type && { type, code }
}

export function kindOfValue(code: Code, value: Node, surroundings: Surroundings): ValueKind {
  let steps = 0
  const annotated = (type: Node | null | undefined): Typed | undefined => (type ? { type, code } : undefined)

  function resolve(typed: Typed | undefined): Typed | undefined {
    if (!typed || ++steps > MAX_STEPS) return undefined
    const { type } = typed
    if (
      type.type === 'TSTypeAnnotation' ||
      type.type === 'TSTypeAliasDeclaration' ||
      type.type === 'TSParenthesizedType' ||
      type.type === 'TSTypeOperator'
    )
      return resolve({ ...typed, type: type.typeAnnotation })
    if (type.type === 'TSUnionType') {
      const [only, second] = type.types.filter((each) => !/^TS(?:Null|Undefined)Keyword$/.test(each.type))
      return only && !second ? resolve({ ...typed, type: only, isOptional: true }) : typed
    }
    if (type.type !== 'TSTypeReference' && type.type !== 'TSInterfaceHeritage') return typed
    const name = nameOf(type.type === 'TSTypeReference' ? type.typeName : type.expression) ?? ''
    const [inner] = type.typeArguments?.params ?? []
    if (inner && /^(?:Readonly|PropsWithChildren|FC|FunctionComponent|Pick|Omit)$/.test(name))
      return resolve({ ...typed, type: inner })
    const found = declarationOfType(typed.code, name) ?? surroundings.findType(name)
    return found ? resolve({ ...found, isOptional: typed.isOptional }) : typed
  }

  function propertyOf(owner: Typed | undefined, name: string | undefined): Typed | undefined {
    const typed = resolve(owner)
    if (!typed) return undefined
    const { type } = typed
    const members =
      type.type === 'TSTypeLiteral'
        ? type.members
        : type.type === 'TSInterfaceDeclaration'
          ? type.body.body
          : []
    for (const member of members)
      if (member.type === 'TSPropertySignature' && nameOf(member.key) === name && member.typeAnnotation)
        return { code: typed.code, type: member.typeAnnotation, isOptional: member.optional }
    const bases =
      type.type === 'TSIntersectionType'
        ? type.types
        : type.type === 'TSInterfaceDeclaration'
          ? type.extends
          : []
    return bases.map((base) => propertyOf({ ...typed, type: base }, name)).find(Boolean)
  }

  /** The type of a declared name, or of a pattern around one. */
  function typeOfPattern(pattern: Node): Typed | undefined {
    const parent = code.parents.get(pattern)
    const outer = parent && code.parents.get(parent)
    if ('typeAnnotation' in pattern && pattern.typeAnnotation)
      return {
        code,
        type: pattern.typeAnnotation,
        isOptional: 'optional' in pattern && pattern.optional === true,
      }
    if (parent?.type === 'AssignmentPattern') {
      const typed = typeOfPattern(parent)
      return typed && { ...typed, isOptional: false }
    }
    if (parent?.type === 'Property' && outer) return propertyOf(typeOfPattern(outer), nameOf(parent.key))
    if (parent?.type === 'VariableDeclarator') return parent.init ? typeOf(parent.init) : undefined
    if (
      parent?.type === 'ArrayPattern' &&
      outer?.type === 'VariableDeclarator' &&
      outer.init?.type === 'CallExpression'
    )
      return calleeOf(outer.init) === 'useState' ? annotated(outer.init.typeArguments?.params[0]) : undefined
    if (!parent || !isFunction(parent) || parent.params[0] !== pattern) return undefined
    if (outer?.type === 'VariableDeclarator') return annotated(outer.id.typeAnnotation)
    if (
      outer?.type !== 'CallExpression' ||
      calleeOf(outer) !== 'map' ||
      outer.callee.type !== 'MemberExpression'
    )
      return undefined
    const list = resolve(typeOf(outer.callee.object))
    return list?.type.type === 'TSArrayType' ? { code: list.code, type: list.type.elementType } : undefined
  }

  function typeOf(wrapped: Node): Typed | undefined {
    const node = unwrap(wrapped)
    if (++steps > MAX_STEPS) return undefined
    if (node.type === 'TSAsExpression') return annotated(node.typeAnnotation)
    if (node.type === 'MemberExpression') return propertyOf(typeOf(node.object), nameOf(node))
    const binding = node.type === 'Identifier' ? findBinding(code, node, node.name) : undefined
    return binding && typeOfPattern(binding)
  }

  function kindOfType(given: Typed): ValueKind {
    const typed = resolve(given)
    if (!typed) return 'unknown'
    const { type } = typed
    const literal = type.type === 'TSLiteralType' ? type.literal : undefined
    let kind: ValueKind = 'unknown'
    if (type.type === 'TSUnionType')
      kind = widest(type.types.map((each) => kindOfType({ ...typed, type: each })))
    else if (literal) kind = kindOf(literal)
    else if (type.type === 'TSStringKeyword' || type.type === 'TSTemplateLiteralType') kind = 'text'
    else if (type.type === 'TSNumberKeyword') kind = 'number'
    else if (/^TS(?:Null|Undefined)Keyword$/.test(type.type)) kind = 'optional'
    else if (/^TS(?:BooleanKeyword|BigIntKeyword|ArrayType)$/.test(type.type)) kind = 'node'
    else if (type.type === 'TSTypeReference' && NODE_TYPE.test(nameOf(type.typeName) ?? '')) kind = 'node'
    return typed.isOptional ? widest([kind, 'optional']) : kind
  }

  /** What a variable without a type starts as, or a function of this file returns. */
  function kindOfBinding(binding: Node | undefined): ValueKind {
    const parent = binding && code.parents.get(binding)
    const outer = parent && code.parents.get(parent)
    if (parent?.type === 'AssignmentPattern') return kindOf(parent.right) === 'node' ? 'node' : 'unknown'
    if (parent?.type === 'VariableDeclarator' && outer?.type === 'VariableDeclaration') {
      const later = (outer.kind === 'const' ? [] : code.nodes).flatMap((node) =>
        node.type === 'AssignmentExpression' && nameOf(node.left) === nameOf(binding) ? node.right : [],
      )
      return widest([parent.init ? kindOf(parent.init) : 'optional', ...later.map(kindOf)])
    }
    const state =
      outer?.type === 'VariableDeclarator' && calleeOf(outer.init) === 'useState' ? outer.init : undefined
    const [first] = state?.type === 'CallExpression' ? state.arguments : []
    if (first) return kindOf(first) === 'optional' ? 'unknown' : kindOf(first)
    return parent?.type === 'FunctionDeclaration' && parent.id === binding ? kindOf(parent) : 'unknown'
  }

  function isTableOfNodes(table: Node): boolean {
    const name = nameOf(table) ?? ''
    const binding = findBinding(code, table, name)
    const declaration = binding && code.parents.get(binding)
    const source = declaration?.type === 'VariableDeclarator' ? sourceOf(code, declaration) : ''
    return /icons?$/i.test(name) || /<\/|\/>|React(?:Node|Element)|JSX\.Element/.test(source)
  }

  function kindOf(wrapped: Node): ValueKind {
    const node = unwrap(wrapped)
    if (++steps > MAX_STEPS) return 'unknown'
    if (isFunction(node)) return /<\/|\/>/.test(sourceOf(code, node)) ? 'node' : 'unknown'
    if (stringOf(node) !== undefined || node.type === 'TemplateLiteral') return 'text'
    switch (node.type) {
      case 'JSXElement':
      case 'JSXFragment':
      case 'ArrayExpression':
        return 'node'
      case 'Literal':
        return node.value === null ? 'optional' : typeof node.value === 'number' ? 'number' : 'node'
      case 'UnaryExpression':
        return node.operator === '!' ? 'node' : 'text'
      case 'BinaryExpression':
        return node.operator === '+' ? 'text' : /^[-*/%]+$/.test(node.operator) ? 'number' : 'node'
      case 'ConditionalExpression':
        return widest([kindOf(node.consequent), kindOf(node.alternate)])
      case 'LogicalExpression': {
        const left = kindOf(node.left)
        return node.operator === '&&' ? 'node' : widest([left === 'node' ? left : 'text', kindOf(node.right)])
      }
      case 'ChainExpression':
        return widest([kindOf(node.expression), 'optional'])
      case 'CallExpression': {
        const name = calleeOf(node)
        if (TEXT_CALL.test(name)) return 'text'
        if (NUMBER_CALL.test(name)) return 'number'
        // Of a string they give a string, and of a list a list.
        if (/^(?:slice|concat|toSorted|sort)$/.test(name) && node.callee.type === 'MemberExpression')
          return kindOf(node.callee.object)
        const makesJsx =
          /^(?:map|flatMap|filter|rich|createElement|cloneElement)$/.test(name) ||
          [node.callee, ...node.arguments].some(
            (each) => kindOf(each) === 'node' && (each === node.callee || isFunction(each)),
          )
        return makesJsx ? 'node' : 'unknown'
      }
      default: {
        const name = nameOf(node) ?? ''
        if (node.type === 'MemberExpression' && node.computed && isTableOfNodes(node.object)) return 'node'
        if (name === 'undefined') return 'optional'
        if (name === 'length' && node.type === 'MemberExpression') return 'number'
        const typed = typeOf(node)
        const kind = typed
          ? kindOfType(typed)
          : kindOfBinding(node.type === 'Identifier' ? findBinding(code, node, name) : undefined)
        return kind === 'unknown' && (NODE_NAME.test(name) || surroundings.holdsJsx(name)) ? 'node' : kind
      }
    }
  }

  return kindOf(value)
}
