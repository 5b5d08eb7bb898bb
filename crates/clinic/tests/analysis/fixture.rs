//! A clinic in a folder of the test's own.

use std::path::PathBuf;

use regrasp_clinic::{Clinic, ImportRequest, ReadSettings};
use tempfile::TempDir;

pub(crate) struct Fixture {
    folder: TempDir,
    pub(crate) clinic: Clinic,
}

impl Fixture {
    pub(crate) async fn new() -> Self {
        let folder = TempDir::new().unwrap();
        Self { clinic: Clinic::open(Some(&folder.path().join("store.db"))).await.unwrap(), folder }
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }

    /// Imports a table, and gives the id of its session.
    pub(crate) async fn import(&self, table: String) -> i64 {
        let path = self.write("table.csv", &table);
        let request = ImportRequest { path, participant: "P1".into(), settings: ReadSettings::default() };
        self.clinic.import(request).await.unwrap().session.id
    }
}
