import { spawnSync } from 'node:child_process'
import { join } from 'node:path'

export const hasOpenssl = spawnSync('openssl', ['version']).status === 0

/** Makes a certificate for 127.0.0.1 in this folder, and returns the paths. */
export function selfSignedCertificate(folder) {
  const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')]
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=kupol.test'.split(' ')
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1']
  spawnSync('openssl', [...request, ...names, '-out', cert, '-keyout', key])
  return { cert, key }
}
