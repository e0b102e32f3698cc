import { PACKAGE_ROOT } from './run.js'

/** Next cannot bundle an AudioWorklet, so the server hands out this file itself. */
export const workletOptions = {
  absWorkingDir: PACKAGE_ROOT,
  entryPoints: ['lib/links/voice/capture.worklet.ts'],
  outdir: 'dist',
  bundle: true,
  target: 'es2022',
  format: 'esm',
  logLevel: 'warning',
}
