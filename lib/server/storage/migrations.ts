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
    locked INTEGER NOT NULL DEFAULT 0,
    started_at INTEGER NOT NULL,
    ended_at INTEGER
  ) STRICT;

  -- Deleted when the session ends, and with it every name.
  CREATE TABLE guests (
    session_id TEXT NOT NULL,
    user TEXT NOT NULL,
    device_key TEXT,
    name TEXT,
    renamed INTEGER NOT NULL DEFAULT 0, -- By the presenter, so the guest cannot change it.
    removed INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (session_id, user)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE show_settings (
    service_id TEXT PRIMARY KEY,
    settings TEXT NOT NULL -- JSON
  ) STRICT;

  -- A service without a row keeps its results for ever.
  CREATE TABLE retention (
    service_id TEXT PRIMARY KEY,
    days INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE performances (
    session_id TEXT PRIMARY KEY,
    title TEXT NOT NULL DEFAULT '""', -- JSON: that of the show last on stage.
    peak_guests INTEGER NOT NULL DEFAULT 0,
    progress TEXT NOT NULL, -- JSON, for taking up a live session. So is the picture.
    picture TEXT NOT NULL
  ) STRICT;

  -- One asking of a question. An exhibit adds new ones on each loop, and a reset deletes one.
  CREATE TABLE rounds (
    session_id TEXT NOT NULL,
    round INTEGER NOT NULL,
    show_title TEXT NOT NULL, -- JSON
    scene TEXT, -- NULL if it was asked on the spot.
    question TEXT NOT NULL, -- JSON, in full.
    asked_at INTEGER NOT NULL,
    winner TEXT,
    frame TEXT NOT NULL DEFAULT 'null', -- JSON: where on Earth the map then lay.
    PRIMARY KEY (session_id, round)
  ) STRICT;

  CREATE TABLE answers (
    session_id TEXT NOT NULL,
    round INTEGER NOT NULL,
    user TEXT NOT NULL,
    value TEXT NOT NULL, -- JSON, so that answers of any kind fit. A choice of several is a list.
    after_ms INTEGER NOT NULL DEFAULT 0, -- Since the question was asked.
    PRIMARY KEY (session_id, round, user)
  ) STRICT, WITHOUT ROWID;

  -- The presenter's verdicts on a round's words, in their folded form. Others are pending.
  CREATE TABLE words (
    session_id TEXT NOT NULL,
    round INTEGER NOT NULL,
    word TEXT NOT NULL,
    approval TEXT NOT NULL,
    PRIMARY KEY (session_id, round, word)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE posts (
    session_id TEXT NOT NULL,
    id TEXT NOT NULL,
    user TEXT NOT NULL,
    key TEXT NOT NULL, -- JSON, since a guest makes it up.
    text TEXT NOT NULL,
    approval TEXT NOT NULL,
    posted_at INTEGER NOT NULL,
    PRIMARY KEY (session_id, id)
  ) STRICT;

  -- A post's votes are its rows here.
  CREATE TABLE upvotes (
    session_id TEXT NOT NULL,
    post TEXT NOT NULL,
    user TEXT NOT NULL,
    PRIMARY KEY (session_id, post, user)
  ) STRICT, WITHOUT ROWID;
  `,
  `
  -- What the guest typed, while another name is shown.
  ALTER TABLE guests ADD COLUMN typed_name TEXT;
  ALTER TABLE guests ADD COLUMN name_status TEXT;
  -- For a latecomer, who gets no verdict on the rounds before it.
  ALTER TABLE guests ADD COLUMN first_round INTEGER;
  `,
  `
  -- When a service's retention was last applied, which shows a clock that has leapt since.
  CREATE TABLE sweeps (
    service_id TEXT PRIMARY KEY,
    swept_at INTEGER NOT NULL
  ) STRICT;

  -- The presenter picked the winner among equal leaders.
  ALTER TABLE rounds ADD COLUMN picked INTEGER NOT NULL DEFAULT 0;
  `,
  `
  -- JSON: what a round built, and what its result did to the impacts.
  ALTER TABLE rounds ADD COLUMN built TEXT NOT NULL DEFAULT 'null';
  ALTER TABLE rounds ADD COLUMN effect TEXT NOT NULL DEFAULT 'null';
  -- JSON: the plan that the audience left, with its figures and where on Earth the map lay.
  ALTER TABLE performances ADD COLUMN plan TEXT NOT NULL DEFAULT 'null';
  `,
]
