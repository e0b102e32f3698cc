import { closeSync, openSync } from 'node:fs'
import Libsql from 'libsql'
import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { MIGRATIONS } from './migrations'

type Parameter = string | number | null

const OWNER_ONLY = 0o600
const PATIENT_MS = 5000

/** SQLite with cached statements and parsed rows. */
export class Database {
  private readonly sqlite: Libsql.Database
  private readonly statements = new Map<string, Libsql.Statement>()

  constructor(path: string) {
    try {
      // Made here first, because it holds tokens and SQLite would let everyone read it.
      closeSync(openSync(path, 'a', OWNER_ONLY))
      this.sqlite = new Libsql(path)
      this.waitForLocks(PATIENT_MS)
      this.refuseNewerFormat(path)
      // FULL makes a commit outlast a power cut as well as a crash.
      this.sqlite.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL')
      // What is deleted is overwritten, and not just marked as free.
      this.sqlite.exec('PRAGMA secure_delete = ON')
      this.migrate()
    } catch (error) {
      if (error instanceof UserError) throw error
      throw new UserError(`Cannot open the database ${path}: ${errorMessage(error)}`)
    }
  }

  /** Changes whenever another connection commits. */
  get foreignChanges(): number {
    return this.pragma('data_version')
  }

  /** How long a write may block the process while another one is writing. */
  waitForLocks(ms: number): void {
    this.sqlite.exec(`PRAGMA busy_timeout = ${ms}`)
  }

  run(sql: string, ...parameters: Parameter[]): void {
    this.statement(sql).run(parameters)
  }

  all<Row>(row: z.ZodType<Row>, sql: string, ...parameters: Parameter[]): Row[] {
    const rows = this.statement(sql).all(parameters)
    return rows.map((found) => row.parse(found))
  }

  transaction<Result>(work: () => Result): Result {
    this.sqlite.exec('BEGIN IMMEDIATE')
    try {
      const result = work()
      this.sqlite.exec('COMMIT')
      return result
    } catch (error) {
      // After a full disk or an I/O error, SQLite has already rolled back.
      if (this.sqlite.inTransaction) this.sqlite.exec('ROLLBACK')
      throw error
    }
  }

  /** The log holds old copies of pages, with whatever has since been deleted from them. */
  emptyLog(): void {
    this.sqlite.exec('PRAGMA wal_checkpoint(TRUNCATE)')
  }

  close(): void {
    this.statements.clear()
    this.sqlite.close()
  }

  private statement(sql: string): Libsql.Statement {
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(sql)
    this.statements.set(sql, statement)
    return statement
  }

  private pragma(name: 'data_version' | 'user_version'): number {
    const [row] = this.statement(`PRAGMA ${name}`).all([])
    return PragmaRow.parse(row)[name] ?? 0
  }

  private refuseNewerFormat(path: string): void {
    const format = this.pragma('user_version')
    if (format <= MIGRATIONS.length) return
    throw new UserError(
      `${path} has format ${format}, from a newer Kupol. This one reads up to format ` +
        `${MIGRATIONS.length}. Upgrade Kupol; the file has not been changed.`,
    )
  }

  private migrate(): void {
    if (this.pragma('user_version') === MIGRATIONS.length) return
    this.transaction(() => {
      // Read again under the lock, in case another process has just done the same.
      for (const migration of MIGRATIONS.slice(this.pragma('user_version'))) {
        this.sqlite.exec(migration)
      }
      this.sqlite.exec(`PRAGMA user_version = ${MIGRATIONS.length}`)
    })
  }
}

const PragmaRow = z.record(z.string(), z.number())

/** A boolean as SQLite keeps it. */
export const Flag = z.number().transform(Boolean)

/** A column that holds JSON. */
export const Json = z.string().transform(parseJson)
