import { copyFile, mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type Libsql from 'libsql'
import * as z from 'zod'
import { companionOf, cutShort, readPart, sizeOf } from '@/lib/city/read/files'
import { decodeText } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'

const HEADER_BYTES = 100
const LONGEST_TEXT = 16_384
const LARGEST_BLOB = 64 * 2 ** 20

type SqliteRow = Record<string, string | number | Buffer | null>

const Bytes = z.union([
  z.instanceof(ArrayBuffer).transform((bytes) => Buffer.from(bytes)),
  z.instanceof(Buffer),
])
const Text = Bytes.transform(decodeText)
const Tables = z.array(z.tuple([Text, z.number()]))
const Columns = z.array(z.tuple([Text]))
const Values = z.array(z.union([z.null(), z.number(), Bytes]))

/** Opens a database without writing to it or beside it. */
export async function withSqliteFile<Result>(
  path: string,
  read: (file: SqliteFile) => Result,
): Promise<Result> {
  const header = await readPart(path, 0, HEADER_BYTES)
  if (header.length === 0) throw new UserError(`${path} is empty.`)
  if (!header.toString('latin1').startsWith('SQLite format 3\0'))
    throw new Error('it is not an SQLite database')

  const { default: Sqlite } = await import('libsql')
  function readAt(address: string): Result {
    const database = new Sqlite(address)
    try {
      return read(new SqliteFile(database))
    } finally {
      database.close()
    }
  }

  const log = await logOf(path)
  if (!log) {
    if (header.length < HEADER_BYTES || (await sizeOf(path)) < statedSize(header))
      throw cutShort(path)
    return readAt(`${pathToFileURL(path).href}?immutable=1&mode=ro`)
  }
  // A file that is open in QGIS has its latest edits in a log, which SQLite can only apply by writing.
  const folder = await mkdtemp(join(tmpdir(), 'kupol-sqlite-'))
  try {
    await copyFile(path, join(folder, 'copy'))
    await copyFile(log.path, join(folder, `copy${log.ending}`))
    return readAt(join(folder, 'copy'))
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}

async function logOf(path: string): Promise<{ path: string; ending: string } | undefined> {
  for (const ending of ['-wal', '-journal']) {
    // `companionOf` replaces the extension, so it is given one to spare.
    const found = await companionOf(`${path}.log`, ending)
    if (found && (await sizeOf(found)) > 0) return { path: found, ending }
  }
}

function statedSize(header: Buffer): number {
  const pageBytes = header.readUInt16BE(16)
  return (pageBytes === 1 ? 65_536 : pageBytes) * header.readUInt32BE(28)
}

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`

/**
 * A database from a stranger. Only stored values are read: a view or a computed column is a program,
 * which may never end. Text is fetched as bytes, because the driver crashes on what is not UTF-8.
 */
export class SqliteFile {
  private readonly kinds: Map<string, 'stored' | 'index'>

  constructor(private readonly database: Libsql.Database) {
    database.exec(
      'PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA query_only = ON',
    )
    const tables = Tables.parse(
      this.all(`SELECT CAST(name AS BLOB), rootpage FROM sqlite_master
        WHERE type = 'table' AND (rootpage > 0 OR sql LIKE '% USING rtree(%')`),
    )
    this.kinds = new Map(
      tables.map(([name, page]) => [name.toLowerCase(), page > 0 ? 'stored' : 'index']),
    )
  }

  kindOf(table: string): 'stored' | 'index' | undefined {
    return this.kinds.get(table.toLowerCase())
  }

  count(table: string): number {
    return Number(this.all(`SELECT count(*) FROM ${quoted(table)}`).flat()[0])
  }

  /** Only the column named `blob` keeps its bytes. */
  *rows(table: string, { blob = '', where = '1' } = {}): Generator<SqliteRow> {
    if (this.kindOf(table) !== 'stored') throw new Error(`it has no table ${table}`)
    const columns = Columns.parse(
      this.all('SELECT CAST(name AS BLOB) FROM pragma_table_info(?)', table),
    ).map(([name]) => name)
    const isBlob = columns.map((name) => name.toLowerCase() === blob.toLowerCase())
    const fields = columns.map(quoted).map((name, index) =>
      isBlob[index]
        ? `substr(CAST(${name} AS BLOB), 1, ${LARGEST_BLOB})`
        : `CASE typeof(${name}) WHEN 'blob' THEN NULL
           WHEN 'text' THEN CAST(substr(${name}, 1, ${LONGEST_TEXT}) AS BLOB) ELSE ${name} END`,
    )
    const query = this.database.prepare(
      `SELECT ${fields.join()} FROM ${quoted(table)} WHERE ${where}`,
    )
    for (const values of query.raw().iterate([])) {
      const row: SqliteRow = {}
      Values.parse(values).forEach((value, index) => {
        if (isBlob[index]) row[blob] = value
        else row[columns[index] ?? ''] = value instanceof Buffer ? decodeText(value) : value
      })
      yield row
    }
  }

  private all(sql: string, ...values: string[]): unknown[] {
    return this.database.prepare(sql).raw().all(values)
  }
}
