"""Each figure of the report is what was stored as having happened, in a store that release 0.1.0 wrote too.

Each test gives that release's session the log which it stored for one mishap.
"""

import json
import shutil
from pathlib import Path

import judges
import pytest
from product import Store

RELEASED_STORE = Path(__file__).absolute().parents[1] / "release" / "0.1.0" / "store.db"
RATE_HZ = 200
LIMITS = {"max_position": 500, "max_speed_per_s": 500, "max_force_dn": 200}
ENDED_EARLY = "The therapist ended the session early."


class Session:
    """The released session of 52 s, with its log and its scores emptied."""

    def __init__(self, store: Store) -> None:
        shutil.copyfile(RELEASED_STORE, store.path)
        self.store = store
        for table in ["events", "commands", "motor_states", "scores"]:
            store.sql(f"DELETE FROM {table}")

    def event(self, time_s: float, kind: str, detail: str = "") -> None:
        self.store.sql("INSERT INTO events VALUES (1, ?, ?, ?, ?)", time_s, round(time_s * RATE_HZ), kind, detail)

    def command(self, time_s: float, command: str, position: int | None = None, cause: str = "operator") -> None:
        values = (time_s, round(time_s * RATE_HZ), command, position, cause)
        self.store.sql("INSERT INTO commands VALUES (1, ?, ?, ?, ?, ?)", *values)

    def state(self, time_s: float, position: int, force_dn: int | None = 0) -> None:
        self.store.sql("INSERT INTO motor_states VALUES (1, ?, ?, ?)", round(time_s * RATE_HZ), position, force_dn)

    def arm(self, time_s: float, step: str = "live", **limits: int) -> None:
        self.event(time_s, "step", step)
        self.event(time_s, "arming", json.dumps({"confirmed_by": "window", "reason": None, "limits": LIMITS | limits}))
        self.command(time_s, "arm")
        self.event(time_s + 0.02, "armed")

    def report(self) -> str:
        return " ".join(judges.pdf_pages(self.store.report(1)))


@pytest.fixture
def session(store: Store) -> Session:
    return Session(store)


def test_a_stop_while_fitting_gives_the_travel_reached_and_no_limit(session: Session) -> None:
    session.arm(2, "fit", max_position=1000, max_speed_per_s=100)
    session.command(3, "move", 100)
    session.state(4, 100)
    session.command(5, "stop")
    session.state(6, 0)
    report = session.report()
    assert "100%" not in report and "furthest travel 10%" in report and "armed only for fitting" in report
    assert json.loads((session.store.export(1, "csv") / "session.json").read_text())["limits"] is None


def test_a_crash_ends_the_armed_time(session: Session) -> None:
    session.arm(10)
    session.event(24, "resumed")
    report = session.report()
    assert "Motor armed 14 s" in report and "Interrupted At 0:24" in report
    assert "At 0:24: Regrasp stopped while the motor was armed" in report


def test_an_arming_that_the_controller_never_confirmed_is_none(session: Session) -> None:
    session.command(10, "arm")
    session.command(11, "stop", cause="controller_disarmed")
    assert "Motor armed never" in session.report()


def test_without_a_sensor_no_force_is_given(session: Session) -> None:
    session.arm(10)
    session.state(10, 0, None)
    session.command(20, "stop")
    report = session.report()
    assert "20 N" not in report and "no force sensor" in report and "no force limit" in report


def test_no_number_of_other_trials_cuts_a_box_and_block_score(session: Session) -> None:
    trials = [("pick_and_place", "affected", 1, 30, count) for count in [3, 4, 6, 5, 2, 3]]
    trials += [("box_and_block", "unaffected", 0, 60, 41), ("box_and_block", "affected", 0, 60, 2)]
    for trial in [*trials, ("box_and_block", "affected", 1, 60, 7)]:
        session.store.sql("INSERT INTO scores VALUES (1, 0, ?, ?, ?, ?, ?)", *trial)
    report = session.report()
    assert "Box and Block affected assisted 7 blocks in 60 s" in report
    assert "best of 6: 6 objects in 30 s In order: 3 in 30 s, 4 in 30 s, 6 in 30 s, 5 in 30 s" in report


def test_an_early_ending_outlasts_a_resumption(session: Session) -> None:
    for kind, detail in [("step", "live"), ("skipped", ENDED_EARLY), ("step", "doffing")]:
        session.event(20, kind, detail)
    session.event(30, "resumed")
    session.event(30, "step", "doffing")
    report = session.report()
    assert f"Ended early {ENDED_EARLY}" in report and "complete" not in report
    assert session.store.sessions()[0]["status"] == "interrupted"
    exported = session.store.export(1, "csv", "--omit-text") / "session.json"
    assert json.loads(exported.read_text())["status"] == "interrupted"


def test_a_jammed_motor_is_a_fault_and_its_commands_are_no_openings(session: Session) -> None:
    session.arm(10)
    for time_s, position in [(12, 500), (17, 0), (22, 500), (27, 0)]:
        session.command(time_s, "move", position, "model")
    session.state(13, 500)
    session.command(30, "stop", cause="step_ended")
    report = session.report()
    assert "Device faults none" not in report and "Hand not released At 0:17" in report and "stayed at 50%" in report
    assert "1 driven by EMG" in report and "1 command to open moved nothing" in report


def test_lesser_faults_do_not_push_out_a_hand_that_was_not_released(session: Session) -> None:
    for second in range(5):
        session.event(second, "armband_lost", "The armband is out of range. Bring it closer.")
    session.arm(10)
    session.state(13, 500)
    session.command(30, "stop")
    report = session.report()
    assert "Device faults 6" in report and "Hand not released" in report and "The armband is out of range." in report


def test_recordings_that_chose_the_model_are_not_called_independent(session: Session) -> None:
    assert "had not learned from" in session.report()
    session.event(40, "personalisation", "The extra recordings gave no better model, so this one stays.")
    report = session.report()
    assert "had not learned from" not in report and "helped to choose" in report


def test_a_condition_that_passed_only_when_pooled_is_named(session: Session) -> None:
    ((stored,),) = session.store.sql("SELECT check_result FROM models")
    check = json.loads(stored)
    (poor,) = check["results"]
    good = {**poor, "condition": {"arm": "on_table", "motor": "off"}}
    check["results"] = [good, good, good, {**poor, "measures": poor["measures"] | {"clean_cues": 1}}]
    session.store.sql("UPDATE models SET check_result = ?", json.dumps(check))
    assert "poor with the arm off the table and the motor on" in session.report()
