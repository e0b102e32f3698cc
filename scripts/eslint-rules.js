// Kupol's own ESLint rules. Each asks the TypeScript program, since one file cannot tell.
import { relative } from 'node:path'
import ts from 'typescript'

/** A source file is parsed anew when it changes, so what is known of one never goes stale. */
function perFile(find) {
  const known = new WeakMap()
  return (file, ...rest) => {
    if (!known.has(file)) known.set(file, find(file, ...rest))
    return known.get(file)
  }
}

const pathOf = (file, context) => relative(context.cwd, file.fileName).replaceAll('\\', '/')

/** The project's own files that a file imports, with where in its text each is named. */
const importsOf = perFile((file, program) =>
  ts.preProcessFile(file.text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!/^(\.|@\/)/.test(fileName)) return []
    const found = ts.resolveModuleName(
      fileName,
      file.fileName,
      program.getCompilerOptions(),
      ts.sys,
    )
    return found.resolvedModule ? [{ path: found.resolvedModule.resolvedFileName, pos }] : []
  }),
)

/** The shortest chain of imports from one file to another, both included. */
function importChain(program, from, to) {
  const chains = new Map([[from, [from]]])
  for (const [file, chain] of chains) {
    if (file === to) return chain
    for (const { path } of file ? importsOf(file, program) : []) {
      const next = program.getSourceFile(path)
      if (!chains.has(next)) chains.set(next, [...chain, next])
    }
  }
}

/** The published rules for this pass over `import type`. */
const noImportCycle = {
  create: (context) => ({
    Program(node) {
      const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices
      const file = esTreeNodeToTSNodeMap.get(node)
      for (const { path, pos } of importsOf(file, program)) {
        const chain = importChain(program, program.getSourceFile(path), file)
        if (!chain) continue
        const circle = chain.map((link) => pathOf(link, context)).join(' → ')
        const loc = context.sourceCode.getLocFromIndex(pos)
        context.report({ loc, message: `This import leads back here: ${circle}.` })
      }
    },
  }),
}

const TYPES = [
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
  ts.isClassDeclaration,
  ts.isEnumDeclaration,
]

/** A file's top-level types, by name. */
const typesOf = perFile((file) => {
  const types = file.statements.filter((node) => node.name && TYPES.some((is) => is(node)))
  return new Map(types.map(({ name }) => [name.text, name]))
})

/** The option matches the paths of the files among which a name must be unique. */
const uniqueTypeName = {
  meta: { schema: [{ type: 'string' }] },
  create: (context) => ({
    Program(node) {
      const services = context.sourceCode.parserServices
      const file = services.esTreeNodeToTSNodeMap.get(node)
      for (const other of services.program.getSourceFiles()) {
        if (other === file || other.isDeclarationFile) continue
        for (const [text, name] of typesOf(file)) {
          if (!typesOf(other).has(text)) continue
          const path = pathOf(other, context)
          if (!new RegExp(context.options[0]).test(path)) continue
          context.report({
            node: services.tsNodeToESTreeNodeMap.get(name),
            message: `${path} also declares ${text}. Share one type, or name this one for what it is.`,
          })
        }
      }
    },
  }),
}

function literalsOf(type) {
  return (type.isUnion() ? type.types : [type]).map((member) => member.value)
}

/** Each option names a union of strings, which no `switch` or comparison may then tell apart. */
const noBranchOn = {
  meta: { schema: { type: 'array', items: { required: ['file', 'type', 'message'] } } },
  create(context) {
    const { program, getTypeAtLocation } = context.sourceCode.parserServices
    const checker = program.getTypeChecker()
    const unions = context.options.map(({ file, type, message }) => {
      const source = program.getSourceFile(ts.sys.resolvePath(`${context.cwd}/${file}`))
      const name = source && typesOf(source).get(type)
      if (!name) throw new Error(`${file} does not declare ${type}.`)
      return { members: literalsOf(checker.getTypeAtLocation(name)), message }
    })

    function check(node, comparedWith) {
      for (const { members, message } of unions) {
        // The words first, since asking for a type is slow.
        if (!comparedWith.some((other) => members.includes(other?.value))) continue
        const type = getTypeAtLocation(node)
        const values = literalsOf((type.getConstraint() ?? type).getNonNullableType())
        if (values.every((value) => members.includes(value))) context.report({ node, message })
      }
    }
    return {
      SwitchStatement({ discriminant, cases }) {
        const labels = cases.map(({ test }) => test)
        check(discriminant, labels)
      },
      'BinaryExpression[operator=/^[!=]==$/]'({ left, right }) {
        check(left, [right])
        check(right, [left])
      },
    }
  },
}

export default {
  rules: {
    'no-import-cycle': noImportCycle,
    'unique-type-name': uniqueTypeName,
    'no-branch-on': noBranchOn,
  },
}
