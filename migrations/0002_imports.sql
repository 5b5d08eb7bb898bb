PRAGMA user_version = 2;

-- One row for each session whose `source` is 'import'. Its recordings' purpose, arm and motor may be 'unknown'.
CREATE TABLE imports (
    session_id  INTEGER PRIMARY KEY REFERENCES sessions (id) ON DELETE CASCADE,
    imported_at TEXT    NOT NULL,
    file_name   TEXT    NOT NULL,
    fingerprint TEXT    NOT NULL, -- of the rate, samples and cues, whatever format held them
    mark        TEXT,             -- 'simulated' or 'synthetic', if the file said so
    notes       TEXT    NOT NULL  -- what the reader skipped or assumed, one to a line
) STRICT;

-- The channels of an import, from 0: its samples have a value for each.
-- A session without rows here has the Myo's eight, in counts.
CREATE TABLE channels (
    session_id INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    number     INTEGER NOT NULL,
    name       TEXT    NOT NULL,
    unit       TEXT    NOT NULL,
    PRIMARY KEY (session_id, number)
) STRICT;
