-- What this clinic has found out about a participant's hand. A bundle neither carries nor changes it.

PRAGMA user_version = 4;

-- A participant without a row has not been fitted, and has the initial longest hold.
CREATE TABLE fittings (
    participant_id INTEGER PRIMARY KEY REFERENCES participants (id) ON DELETE CASCADE,
    is_fitted      INTEGER NOT NULL DEFAULT 0, -- whether the travel limit was found by jogging
    longest_hold_s INTEGER NOT NULL DEFAULT 30
) STRICT;

-- Until now a fitting left no mark but a travel other than the initial 500, set in a session of this store.
INSERT INTO fittings (participant_id, is_fitted)
SELECT id, 1 FROM participants
WHERE max_position <> 500 AND id IN (
    SELECT participant_id FROM sessions JOIN events ON session_id = sessions.id
    WHERE sessions.id IN own_sessions AND source = 'armband' AND kind = 'limits'
);
