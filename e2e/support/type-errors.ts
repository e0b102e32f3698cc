import { join } from 'node:path'
import ts from 'typescript'
import { CLONE } from './installation'

/** What a strict project with these settings is told, about its own files and Kupol's types. */
export function typeErrors(files, settings) {
  const { options, errors } = ts.convertCompilerOptionsFromJson(
    {
      strict: true,
      checkJs: true,
      noEmit: true,
      target: 'es2022',
      types: ['node'],
      typeRoots: [join(CLONE, 'node_modules/@types')],
      ...settings,
    },
    CLONE,
  )
  const program = ts.createProgram(files, options)
  const checked = program
    .getSourceFiles()
    .filter(({ fileName }) => !/node_modules\/(?!kupol\/)/.test(fileName))
  const found = checked.flatMap((file) => program.getSemanticDiagnostics(file))
  return ts.formatDiagnostics(
    [...errors, ...program.getOptionsDiagnostics(), ...found],
    ts.createCompilerHost(options),
  )
}
