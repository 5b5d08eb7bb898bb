-- The audit trail of answers that were entered or changed after their session. `form_entries` holds the newest value.

PRAGMA user_version = 5;

CREATE TABLE form_corrections (
    session_id INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    number     INTEGER NOT NULL,
    made_at    TEXT    NOT NULL,
    author     TEXT    NOT NULL, -- typed
    field      TEXT    NOT NULL,
    old_value  TEXT    NOT NULL, -- empty if the question had no answer
    new_value  TEXT    NOT NULL, -- empty if the answer was cleared
    reason     TEXT    NOT NULL, -- typed
    PRIMARY KEY (session_id, number)
) STRICT;

CREATE TRIGGER form_corrections_never_change BEFORE UPDATE ON form_corrections
BEGIN
    SELECT raise(ABORT, 'A correction never changes. Correct the answer again.');
END;

CREATE TRIGGER form_corrections_go_only_with_their_session BEFORE DELETE ON form_corrections
WHEN EXISTS (SELECT 1 FROM sessions WHERE id = old.session_id)
BEGIN
    SELECT raise(ABORT, 'A correction goes only with its session. Correct the answer again.');
END;

-- The list of sessions looks for an early ending in each, and must not read all their events to do so.
CREATE INDEX skips_by_session ON events (session_id) WHERE kind = 'skipped';
