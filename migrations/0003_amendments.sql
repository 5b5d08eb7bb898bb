-- What reviewers say of a session afterwards. Rows are only ever added: a mistake is withdrawn by a later row.

PRAGMA user_version = 3;

CREATE TABLE amendments (
    session_id   INTEGER NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    number       INTEGER NOT NULL,
    made_at      TEXT    NOT NULL,
    author       TEXT    NOT NULL, -- typed
    kind         TEXT    NOT NULL, -- 'note', 'exclusion', 'cue' or 'withdrawal'
    start_sample INTEGER,          -- NULL for a withdrawal, and for a note on the whole session
    end_sample   INTEGER,
    intent       TEXT,             -- of a 'cue': what the stretch really asked for
    withdraws    INTEGER,          -- of a 'withdrawal': the number of the amendment that no longer counts
    text         TEXT    NOT NULL, -- typed: the note, or the reason
    PRIMARY KEY (session_id, number)
) STRICT;

CREATE TRIGGER amendments_never_change BEFORE UPDATE ON amendments
BEGIN
    SELECT raise(ABORT, 'An amendment never changes. Withdraw it with a later one.');
END;

CREATE TRIGGER amendments_go_only_with_their_session BEFORE DELETE ON amendments
WHEN EXISTS (SELECT 1 FROM sessions WHERE id = old.session_id)
BEGIN
    SELECT raise(ABORT, 'An amendment goes only with its session. Withdraw it with a later one.');
END;

CREATE TRIGGER samples_never_change BEFORE UPDATE ON samples
BEGIN
    SELECT raise(ABORT, 'Samples never change. Exclude the stretch with an amendment.');
END;
