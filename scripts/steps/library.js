// Builds `kupol/protocol` and `kupol/client`. They stay one file a module, so that a bundler can
// leave out the schemas that a guest site does not use.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import ts from 'typescript'
import { fail, inPackage, PACKAGE_ROOT } from './run.js'

const ENTRIES = ['lib/protocol/index.ts', 'lib/client/browser.ts', 'lib/client/node.ts']
const OUTPUT = inPackage('dist/library')
/** What follows `from` or `import` in emitted code, if it is not a package's name. */
const OWN_IMPORT = /(?<=(?:from |import[ (])['"])(?:\.\.?|@)\/[^'"]+/g

export function buildLibrary() {
  const roots = ENTRIES.map((entry) => inPackage(entry))
  const { diagnostics } = ts.createProgram(roots, compilerOptions()).emit(undefined, write)
  if (diagnostics.length > 0) {
    const problems = ts.formatDiagnostics(diagnostics, ts.createCompilerHost({}))
    fail(`${problems}The library could not be built.`)
  }
  // Not in Kupol's own package.json, where it would make Next drop the pages' style sheets.
  const manifest = { type: 'module', sideEffects: false }
  writeFileSync(join(OUTPUT, 'package.json'), JSON.stringify(manifest))
}

function compilerOptions() {
  const { config } = ts.readConfigFile(inPackage('tsconfig.json'), ts.sys.readFile)
  return {
    ...ts.parseJsonConfigFileContent(config, ts.sys, PACKAGE_ROOT).options,
    noEmit: false,
    incremental: false,
    declaration: true,
    rootDir: inPackage('lib'),
    outDir: OUTPUT,
  }
}

function write(file, code) {
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(
    file,
    code.replace(OWN_IMPORT, (specifier) => forNode(specifier, file)),
  )
}

/** Node knows nothing of `@/`, and wants the extension. */
function forNode(specifier, importer) {
  if (specifier.startsWith('.')) return `${specifier}.js`
  const target = join(OUTPUT, specifier.replace('@/lib/', ''))
  return `${relative(dirname(importer), target).replaceAll(sep, '/')}.js`
}
