import { closeSync, existsSync, openSync, statSync } from 'node:fs'
import Libsql from 'libsql'
import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { SystemFailure } from '@/lib/protocol/system-error'
import type { OnUnreadable } from './damage'
import { MIGRATIONS } from './migrations'
import { DAMAGED, sqliteFailure } from './sqlite-errors'

export type Parameter = string | number | null

const OWNER_ONLY = 0o600
const PATIENT_MS = 5000

/** SQLite with cached statements and parsed rows. A fault of the file or disk is a `SystemFailure`. */
export class Database {
  private readonly sqlite: Libsql.Database
  private readonly statements = new Map<string, Libsql.Statement>()
  private lockWaitMs = PATIENT_MS
  private isClosed = false

  constructor(readonly path: string) {
    try {
      prepareFile(path)
      this.sqlite = new Libsql(path)
      this.waitForLocks(PATIENT_MS)
      this.refuseNewerFormat(path)
      // FULL makes a commit outlast a power cut as well as a crash.
      this.sqlite.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL')
      // What is deleted is overwritten, and not just marked as free.
      this.sqlite.exec('PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY')
      this.migrate()
    } catch (error) {
      const failure = sqliteFailure(error, path)
      if (!failure && error instanceof UserError) throw error
      const cause = failure?.advice ?? `${errorMessage(error)}. ${DAMAGED}`
      throw new UserError(`Cannot open the database ${path}: ${cause}`, { cause: error })
    }
  }

  /** Changes whenever another connection commits. */
  get foreignChanges(): number {
    return this.pragma('data_version')
  }

  /** How long a write may block the process while another one is writing. */
  waitForLocks(ms: number): void {
    this.lockWaitMs = ms
    this.sqlite.exec(`PRAGMA busy_timeout = ${ms}`)
  }

  /** Returns the number of rows that it changed. */
  run(sql: string, ...parameters: Parameter[]): number {
    return this.explained(() => this.statement(sql).run(parameters).changes)
  }

  all<Row>(row: z.ZodType<Row>, sql: string, ...parameters: Parameter[]): Row[] {
    const refuse = (): never => {
      throw new SystemFailure(DAMAGED, this.path)
    }
    return this.readable(refuse, row, sql, ...parameters)
  }

  /** Like `all`, but a damaged row does not cost the others. */
  readable<Row>(
    onUnreadable: OnUnreadable,
    row: z.ZodType<Row>,
    sql: string,
    ...parameters: Parameter[]
  ): Row[] {
    return parseRows(this.select(sql, parameters), row, onUnreadable)
  }

  transaction<Result>(work: () => Result): Result {
    return this.explained(() => {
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
    })
  }

  /**
   * Writes a table's pages anew, within a transaction. Moving a row between pages can leave a copy
   * in the unused part of one, which outlasts the row even with `secure_delete`.
   */
  rewrite(table: string): void {
    this.sqlite.exec(`
      CREATE TEMP TABLE kept AS SELECT * FROM ${table};
      DELETE FROM ${table};
      INSERT INTO ${table} SELECT * FROM kept;
      DROP TABLE kept`)
  }

  /** It reads the whole file, so it is for a start only. */
  isIntact(): boolean {
    try {
      return this.statement('PRAGMA quick_check(1)').raw().all([]).join() === 'ok'
    } catch (error) {
      const failure = sqliteFailure(error, this.path)
      if (failure?.advice === DAMAGED) return false
      throw failure ?? error
    }
  }

  /**
   * The log holds old copies of pages, with whatever has since been deleted from them. Returns
   * false, without waiting, if another process or a full disk is in the way.
   */
  emptyLog(): boolean {
    const { lockWaitMs } = this
    try {
      this.waitForLocks(0)
      return this.pragma('wal_checkpoint(TRUNCATE)', 'busy') === 0
    } catch {
      return false
    } finally {
      this.waitForLocks(lockWaitMs)
    }
  }

  close(): void {
    if (this.isClosed) return
    this.isClosed = true
    // SQLite would do this on closing, but the driver keeps it open until statements are collected.
    this.emptyLog()
    this.statements.clear()
    this.sqlite.close()
  }

  private explained<Result>(work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      throw sqliteFailure(error, this.path) ?? error
    }
  }

  /** The rows come as one blob of JSON, because the driver aborts the process on broken UTF-8. */
  private select(sql: string, parameters: Parameter[]): unknown[] {
    if (sql.startsWith('PRAGMA')) return this.explained(() => this.statement(sql).all(parameters))
    const [result] = this.explained(() =>
      this.statement(sql, () => this.asJson(sql)).all(parameters),
    )
    const rows = parseJson(UTF_8.decode(JsonResult.parse(result).json))
    if (!Array.isArray(rows)) throw new SystemFailure(DAMAGED, this.path)
    return rows
  }

  private asJson(sql: string): string {
    const fields = this.sqlite
      .prepare(sql)
      .columns()
      .map(({ name }) => {
        // JSON cannot hold a blob, and only damage makes one.
        return `'${name}', iif(typeof("${name}") = 'blob', NULL, "${name}")`
      })
    return `SELECT CAST(json_group_array(json_object(${fields.join()})) AS BLOB) AS json FROM (${sql})`
  }

  private statement(sql: string, source = (): string => sql): Libsql.Statement {
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(source())
    this.statements.set(sql, statement)
    return statement
  }

  private pragma(name: string, column = name): number {
    const [row] = this.select(`PRAGMA ${name}`, [])
    return PragmaRow.parse(row)[column] ?? 0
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

function prepareFile(path: string): void {
  // Made here first, because it holds tokens and SQLite would let everyone read it.
  if (!existsSync(path)) closeSync(openSync(path, 'a', OWNER_ONLY))
  // SQLite would take it for a new database, and delete the log with all that is left.
  const logBytes = statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ?? 0
  if (logBytes > 0 && statSync(path).size === 0) throw new SystemFailure(DAMAGED, path)
}

export function parseRows<Row>(
  found: unknown[],
  row: z.ZodType<Row>,
  onUnreadable: OnUnreadable,
): Row[] {
  return found.flatMap((each) => {
    try {
      return [row.parse(each)]
    } catch {
      onUnreadable()
      return []
    }
  })
}

const UTF_8 = new TextDecoder()
const JsonResult = z.object({ json: z.instanceof(ArrayBuffer) })
const PragmaRow = z.record(z.string(), z.number())

/** A boolean as SQLite keeps it. */
export const Flag = z.number().transform(Boolean)

/** A column that holds JSON. */
export const Json = z.string().transform(parseJson)
