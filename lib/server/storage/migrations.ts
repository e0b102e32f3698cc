/**
 * The database's format is the number of these that it has had, kept in `user_version`. Add to the
 * end, and never change one that has been released.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE settings (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
  ) STRICT;

  CREATE TABLE services (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    host_token TEXT NOT NULL UNIQUE,
    client_token TEXT NOT NULL UNIQUE,
    guests INTEGER NOT NULL,
    show INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE sessions (
    id TEXT PRIMARY KEY,
    service_id TEXT NOT NULL,
    code TEXT NOT NULL,
    resumable INTEGER NOT NULL,
    started_at INTEGER NOT NULL,
    ended_at INTEGER
  ) STRICT;

  CREATE TABLE guests (
    session_id TEXT NOT NULL,
    user TEXT NOT NULL,
    device_key TEXT,
    name TEXT,
    PRIMARY KEY (session_id, user)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE performances (
    session_id TEXT PRIMARY KEY,
    progress TEXT NOT NULL,
    picture TEXT NOT NULL
  ) STRICT;

  CREATE TABLE answers (
    session_id TEXT NOT NULL,
    round INTEGER NOT NULL,
    user TEXT NOT NULL,
    value TEXT NOT NULL, -- JSON, so that answers of any kind fit.
    PRIMARY KEY (session_id, round, user)
  ) STRICT, WITHOUT ROWID;
  `,
]
