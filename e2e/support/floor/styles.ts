import postcss from 'postcss'
import { data, descendants, isTooNew, onlyTooNew } from './compat'

const { properties, selectors, types, 'at-rules': atRules } = data.css
const NEW_FUNCTIONS = onlyTooNew(descendants(types))
/** MDN lists these by family, and not by name. */
const NEW_UNIT = /(?<=\d)(?:[dsl]v|cq)(?:w|h|i|b|min|max)\b|(?<=\d)r?lh\b/g

const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1] ?? match[0])

/** The units and functions in a value that are too new. */
export function tooNewInValue(value) {
  const functions = matches(value, /([a-z-]{3,})\(/g).filter((name) => NEW_FUNCTIONS.has(name))
  return [
    ...matches(value, NEW_UNIT),
    ...functions.map((name) => `${name}()`),
    ...matches(value, /\((from) /g).map(() => 'a relative colour'),
  ]
}

export function tooNewInProperty(name, value = '') {
  if (isTooNew(properties[name])) return [name]
  const keywords = value.split(/[\s,]+/).filter((word) => isTooNew(properties[name]?.[word]))
  return [...keywords.map((word) => `${name}: ${word}`), ...tooNewInValue(value)]
}

function tooNewInSelector(rule) {
  const bare = rule.selector.replace(/\\.|\[[^\]]*\]/g, '')
  const pseudos = matches(bare, /:([a-z][a-z-]*)/g).filter((name) => isTooNew(selectors[name]))
  // A browser skips the whole of a list if it does not know one selector in it.
  const suffix = rule.selectors.length > 1 ? ' in a list' : ''
  return [
    ...pseudos.map((name) => `:${name}${suffix}`),
    ...(rule.parent.type === 'rule' ? ['nesting'] : []),
  ]
}

function tooNewInAtRule({ name, params, parent }) {
  if (parent.type === 'rule') return ['nesting']
  if (isTooNew(atRules[name])) return [`@${name}`]
  if (name !== 'media') return []
  const features = matches(params, /\(([a-z-]+)/g).filter((word) => isTooNew(atRules.media[word]))
  return [...features, ...(/[<>]/.test(params) ? ['a media range'] : [])]
}

function tooNewInDeclaration(declaration) {
  const { prop, value, parent } = declaration
  const found = tooNewInProperty(prop, value)
  const standsIn = (other) =>
    other.prop === `-webkit-${prop}` ||
    (other.prop === prop && tooNewInProperty(prop, other.value).length === 0)
  // app/globals.css makes a `transform` of these variables.
  if (/^var\(--tw-(translate|scale)-x\)/.test(value) && prop === value.split('-')[3]) return []
  return parent.nodes.some(standsIn) ? [] : found
}

/** Under `@supports`, Tailwind has a fallback. But that of a colour which it cannot know is opaque. */
function tooNewUnderSupports({ value = '' }) {
  return /color-mix\(in \w+, var\(--(?!color-|tw-)/.test(value) ? ['color-mix()'] : []
}

/**
 * What a style sheet asks of a browser that the floor lacks. `isUsed` is asked about class names,
 * so that the dashboard's rules are passed over.
 */
export function tooNewInStyles(css, isUsed = () => true) {
  const classesOf = (selector) =>
    matches(selector, /\.((?:\\.|[\w-])+)/g).map((name) => name.replace(/\\(.)/g, '$1'))
  const isIdle = (node) => {
    if (node.type === 'rule') return !node.selectors.some((one) => classesOf(one).every(isUsed))
    return node.nodes?.length > 0 && node.nodes.every(isIdle)
  }

  function inspect(node, guarded) {
    if (isIdle(node) || node.type === 'comment') return []
    if (node.type === 'decl') return guarded ? tooNewUnderSupports(node) : tooNewInDeclaration(node)
    const own = guarded ? [] : node.type === 'rule' ? tooNewInSelector(node) : tooNewInAtRule(node)
    // What a browser skips whole needs no look inside.
    if (own.length > 0 && node.type === 'atrule') return own
    const guards = guarded || (node.name === 'supports' && !/^\(?not /.test(node.params))
    return [...own, ...(node.nodes ?? []).flatMap((child) => inspect(child, guards))]
  }
  return [...new Set(postcss.parse(css).nodes.flatMap((node) => inspect(node, false)))]
}
