import { parse } from 'acorn'
import { full } from 'acorn-walk'
import { data, isTooNew, onlyTooNew } from './compat'
import { tooNewInProperty, tooNewInValue } from './styles'

const { api, html, javascript } = data
const GLOBALS = { ...api.Window, ...api, ...javascript.builtins }
/** What the usual global objects are instances of. */
const INSTANCES = {
  window: GLOBALS,
  self: GLOBALS,
  globalThis: GLOBALS,
  document: { ...api.Node, ...api.Document },
  navigator: api.Navigator,
  crypto: api.Crypto,
  history: api.History,
  performance: api.Performance,
  screen: api.Screen,
}
/** Built code has no types. So a method counts if all that a page usually handles lack it. */
const COMMON_TYPES =
  /^(Node|Element|HTML\w*Element|Document|\w*Event|EventTarget|AbortSignal|URL\w*|Blob|Re(quest|sponse)|Headers|WebSocket|Storage|Animation)$/
const NEW_METHODS = onlyTooNew(
  [
    // The names of a `DisposableStack`'s methods, such as `use`, are everybody's.
    ...Object.keys(javascript.builtins).flatMap((type) =>
      /Disposable|Symbol/.test(type) ? [] : [javascript.builtins[type]],
    ),
    ...Object.keys(api).flatMap((type) => (COMMON_TYPES.test(type) ? [api[type]] : [])),
  ].flatMap(Object.entries),
)

function tooNewInRegExp(pattern, flags = '') {
  return [
    /\(\?<[=!]/.test(pattern) && 'a lookbehind',
    /\(\?-?[ims][ims-]*:/.test(pattern) && 'a modifier in a pattern',
    flags.includes('v') && 'the v flag',
  ]
}

function tooNewInMember({ object, property, computed }) {
  if (computed || object.type !== 'Identifier') return []
  const members = INSTANCES[object.name] ?? (/^[A-Z]\w\w/.test(object.name) && GLOBALS[object.name])
  const feature = members && (members[`${property.name}_static`] ?? members[property.name])
  return [isTooNew(feature) && `${object.name}.${property.name}`]
}

function tooNewInCall({ callee, arguments: [first, second] }) {
  if (callee.name === 'RegExp') return tooNewInRegExp('', second?.value)
  if (callee.type !== 'MemberExpression' && first?.value && second?.properties) {
    return tooNewInElement(first.value, second)
  }
  const { object, property, computed } = callee
  if (!property || computed || object.name in INSTANCES || /^[A-Z]\w\w/.test(object.name)) return []
  const makesIterator =
    /^(keys|values|entries)$/.test(object.callee?.property?.name) && object.arguments.length === 0
  const isHelper = makesIterator && isTooNew(javascript.builtins.Iterator[property.name])
  return [(isHelper || NEW_METHODS.has(property.name)) && `.${property.name}()`]
}

/** Compiled JSX: `jsx('dialog', { inert: true, style: { translate } })`. */
function tooNewInElement(tag, { properties }) {
  const element = html.elements[tag]
  if (!element) return []
  const kebab = (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
  const attributes = properties.filter(({ key }) => key?.name)
  const style = attributes.find(({ key }) => key.name === 'style')?.value.properties ?? []
  return [
    isTooNew(element) && `<${tag}>`,
    ...attributes
      .map(({ key }) => key.name.toLowerCase())
      .filter((name) => isTooNew(element[name] ?? html.global_attributes[name]))
      .map((name) => `${name}=`),
    ...style.flatMap(({ key, value }) =>
      key?.name ? tooNewInProperty(kebab(key.name), String(value.value ?? '')) : [],
    ),
  ]
}

/** A string may be a style or a pattern. A class name is left to the style sheet. */
const tooNewInText = (text) => [...tooNewInValue(text), ...tooNewInRegExp(text)]

const INSPECTORS = {
  // All else of ES2022 that a classic script can hold is within the floor.
  StaticBlock: () => ['a static block'],
  BinaryExpression: ({ left }) => [left.type === 'PrivateIdentifier' && '#field in'],
  Identifier: ({ name }) => [name.length > 3 && isTooNew(GLOBALS[name]) && name],
  MemberExpression: tooNewInMember,
  CallExpression: tooNewInCall,
  NewExpression: tooNewInCall,
  TemplateLiteral: ({ quasis }) => tooNewInText(quasis.map(({ value }) => value.raw).join('0')),
  Literal: ({ regex, value }) =>
    regex ? tooNewInRegExp(regex.pattern, regex.flags) : tooNewInText(String(value)),
}

/** What a script asks of a browser that the floor lacks, whether or not it looks before it does. */
export function tooNewInScript(source) {
  const found = new Set()
  try {
    full(parse(source, { ecmaVersion: 2022 }), (node) => {
      for (const name of INSPECTORS[node.type]?.(node) ?? []) if (name) found.add(name)
    })
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error
    found.add('syntax after ES2022')
  }
  return [...found]
}
