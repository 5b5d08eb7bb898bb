"""Stores for the tests."""

import shutil

import pytest
from product import TYPED, Store


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "here")


@pytest.fixture
def other_store(tmp_path):
    return Store(tmp_path / "there")


@pytest.fixture(scope="session")
def as_recorded(tmp_path_factory):
    """A store whose session 1 ran on simulated devices. Tests share it, so none may change it."""
    store = Store(tmp_path_factory.mktemp("simulated"))
    devices = ["--armband", "sim", "--orthosis", "sim", "--arm", "--reason", f"A {TYPED} reason", "--speed", 60]
    store.run("session", "--participant", "DEMO", "--protocol", "quick", "--classifier", "lda", *devices)
    return store


@pytest.fixture
def simulated(as_recorded, store):
    """A copy of that store, with what only the window can add and a stretch of lost samples."""
    shutil.copy(as_recorded.path, store.path)
    for field, value in [("fm_ue", "31"), ("pain_after", "3"), ("therapist", TYPED), ("notes_after", f"={TYPED}()")]:
        store.sql("INSERT INTO form_entries VALUES (1, ?, ?)", field, value)
    store.sql("INSERT INTO scores VALUES (1, 90, 'box_and_block', 'affected', 1, 60, 7)")
    store.sql("UPDATE recordings SET discarded = ? WHERE number = 2", f"={TYPED}()")
    lost = "SELECT session_id, first_sample, count FROM samples WHERE first_sample > 1500 ORDER BY first_sample LIMIT 1"
    store.sql(f"INSERT INTO gaps {lost}")
    store.sql(f"DELETE FROM samples WHERE (session_id, first_sample, count) = ({lost})")
    return store
