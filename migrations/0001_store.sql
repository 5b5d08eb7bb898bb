-- Places in a session are indices on its sample clock (`*_sample`) or seconds since it began (`time_s`).
-- Dates are ISO 8601 in UTC. docs/data.md describes the blobs.

PRAGMA application_id = 1380406096; -- "RGSP"
PRAGMA user_version = 1;

CREATE TABLE participants (
    id              INTEGER PRIMARY KEY,
    code            TEXT    NOT NULL UNIQUE COLLATE NOCASE,
    created_at      TEXT    NOT NULL,
    max_position    INTEGER NOT NULL,
    max_speed_per_s INTEGER NOT NULL,
    max_force_dn    INTEGER NOT NULL
) STRICT;

CREATE TABLE sessions (
    id             INTEGER PRIMARY KEY AUTOINCREMENT,
    participant_id INTEGER NOT NULL REFERENCES participants (id) ON DELETE CASCADE,
    started_at     TEXT    NOT NULL,
    status         TEXT    NOT NULL,
    end_cause      TEXT,
    duration_s     REAL    NOT NULL DEFAULT 0,
    samples        INTEGER NOT NULL DEFAULT 0,
    protocol       TEXT    NOT NULL,
    protocol_toml  TEXT    NOT NULL,
    protocol_file  TEXT,
    resume_step    INTEGER NOT NULL DEFAULT 0,
    armband        TEXT    NOT NULL,
    side           TEXT    NOT NULL,
    orthosis       TEXT    NOT NULL,
    source         TEXT    NOT NULL, -- 'armband', 'replay' or 'simulated'
    stream         TEXT    NOT NULL,
    rate_hz        REAL    NOT NULL,
    recipe         TEXT    NOT NULL, -- JSON: classifier, synthesis and seed
    app_version    TEXT    NOT NULL
) STRICT;
CREATE INDEX sessions_by_participant ON sessions (participant_id);

-- The sessions that began in this store. No other is resumed: its model and its ports may be someone else's.
CREATE TABLE own_sessions (
    id INTEGER PRIMARY KEY REFERENCES sessions (id) ON DELETE CASCADE
) STRICT;

-- Every sample of the session, as it came, whether or not a recording was under way.
CREATE TABLE samples (
    session_id   INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    first_sample INTEGER NOT NULL,
    count        INTEGER NOT NULL,
    time_s       REAL    NOT NULL, -- when the first was measured
    encoding     TEXT    NOT NULL,
    data         BLOB    NOT NULL,
    PRIMARY KEY (session_id, first_sample)
) STRICT;

CREATE TABLE gaps (
    session_id   INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    first_sample INTEGER NOT NULL,
    count        INTEGER NOT NULL,
    PRIMARY KEY (session_id, first_sample)
) STRICT, WITHOUT ROWID;

CREATE TABLE imu (
    session_id   INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    first_sample INTEGER NOT NULL,
    count        INTEGER NOT NULL,
    data         BLOB    NOT NULL
) STRICT;
CREATE INDEX imu_by_session ON imu (session_id, first_sample);

CREATE TABLE recordings (
    session_id   INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    number       INTEGER NOT NULL,
    purpose      TEXT    NOT NULL,
    arm          TEXT    NOT NULL,
    motor        TEXT    NOT NULL,
    start_sample INTEGER NOT NULL,
    end_sample   INTEGER,
    verdict      TEXT,
    discarded    TEXT, -- the reason; NULL for a recording that is kept
    PRIMARY KEY (session_id, number)
) STRICT;

CREATE TABLE cues (
    session_id   INTEGER NOT NULL,
    recording    INTEGER NOT NULL,
    intent       TEXT    NOT NULL,
    start_sample INTEGER NOT NULL,
    end_sample   INTEGER,
    planned_s    REAL    NOT NULL,
    shown_s      REAL    NOT NULL,
    FOREIGN KEY (session_id, recording) REFERENCES recordings (session_id, number) ON DELETE CASCADE
) STRICT;
CREATE INDEX cues_by_recording ON cues (session_id, recording);

-- A model decides from its `first_sample` until the next model's.
CREATE TABLE models (
    session_id   INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    number       INTEGER NOT NULL,
    first_sample INTEGER NOT NULL,
    hash         TEXT    NOT NULL,
    trained_on   TEXT    NOT NULL, -- JSON: the numbers of this session's recordings
    synthetic_s  REAL    NOT NULL,
    check_result TEXT,             -- JSON
    file         BLOB    NOT NULL,
    PRIMARY KEY (session_id, number)
) STRICT;

CREATE TABLE decisions (
    session_id   INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    first_sample INTEGER NOT NULL,
    count        INTEGER NOT NULL,
    data         BLOB    NOT NULL
) STRICT;
CREATE INDEX decisions_by_session ON decisions (session_id, first_sample);

CREATE TABLE commands (
    session_id INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    time_s     REAL    NOT NULL,
    sample     INTEGER NOT NULL,
    command    TEXT    NOT NULL,
    position   INTEGER,
    cause      TEXT    NOT NULL
) STRICT;
CREATE INDEX commands_by_session ON commands (session_id);

-- What the controller reported, whenever that changed.
CREATE TABLE motor_states (
    session_id INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    sample     INTEGER NOT NULL,
    position   INTEGER NOT NULL,
    force_dn   INTEGER,
    PRIMARY KEY (session_id, sample)
) STRICT, WITHOUT ROWID;

CREATE TABLE events (
    session_id INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    time_s     REAL    NOT NULL,
    sample     INTEGER NOT NULL,
    kind       TEXT    NOT NULL,
    detail     TEXT    NOT NULL
) STRICT;
CREATE INDEX events_by_session ON events (session_id);

CREATE TABLE form_entries (
    session_id INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    field      TEXT    NOT NULL,
    value      TEXT    NOT NULL,
    PRIMARY KEY (session_id, field)
) STRICT;

CREATE TABLE scores (
    session_id INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    time_s     REAL    NOT NULL,
    task       TEXT    NOT NULL,
    hand       TEXT    NOT NULL,
    assisted   INTEGER NOT NULL,
    duration_s REAL    NOT NULL,
    count      INTEGER NOT NULL
) STRICT;
CREATE INDEX scores_by_session ON scores (session_id);

-- What the clinic as a whole remembers, such as its armband.
CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT;
