import { PbfReader } from 'pbf'

/** Each field of a message. One that is not read is skipped. */
export function* fieldsOf(bytes: Uint8Array): Generator<[field: number, reader: PbfReader]> {
  const pbf = new PbfReader(bytes)
  for (let field; (field = pbf.nextField());) yield [field, pbf]
}
