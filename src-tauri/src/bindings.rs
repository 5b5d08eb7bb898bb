//! Keeps the TypeScript types in `ui/src/bindings.ts` equal to the Rust ones. `./dev bindings` rewrites the file.

use std::collections::BTreeMap;

use regrasp_clinic::{
    Action, AmendmentRequest, Backup, BandSearch, Comparison, Document, Erasure, ExportRequest, Field, Finding,
    ImportOutcome, ImportPreview, ImportRequest, Likeness, Preview, ReportRequest, Restored, Review, StudyRequest,
    Trace, Verification, Visits,
};
use ts_rs::{Config, TS, TypeVisitor};

use crate::home::Home;
use crate::review::studies::StudyChoice;
use crate::session::{Choices, News};
use crate::shell::Failure;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../ui/src/bindings.ts");

struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() && !self.1.contains_key(&T::ident(&self.0)) {
            self.1.insert(T::ident(&self.0), T::decl(&self.0));
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn the_typescript_types_are_the_rust_ones() {
    // JSON carries every integer as a number.
    let mut declarations = Declarations(Config::new().with_large_int("number"), BTreeMap::new());
    declarations.visit::<Action>();
    declarations.visit::<AmendmentRequest>();
    declarations.visit::<Backup>();
    declarations.visit::<BandSearch>();
    declarations.visit::<Choices>();
    declarations.visit::<Comparison>();
    declarations.visit::<Document>();
    declarations.visit::<Erasure>();
    declarations.visit::<ExportRequest>();
    declarations.visit::<Failure>();
    declarations.visit::<Field>();
    declarations.visit::<Finding>();
    declarations.visit::<Home>();
    declarations.visit::<ImportOutcome>();
    declarations.visit::<ImportPreview>();
    declarations.visit::<ImportRequest>();
    declarations.visit::<Likeness>();
    declarations.visit::<News>();
    declarations.visit::<Preview>();
    declarations.visit::<ReportRequest>();
    declarations.visit::<Restored>();
    declarations.visit::<Review>();
    declarations.visit::<StudyChoice>();
    declarations.visit::<StudyRequest>();
    declarations.visit::<Trace>();
    declarations.visit::<Verification>();
    declarations.visit::<Visits>();

    let mut expected = String::from("// Generated from the Rust types by `./dev bindings`.\n");
    for declaration in declarations.1.values() {
        let code = declaration.lines().map(str::trim).filter(|line| !line.starts_with(['/', '*']));
        expected += &format!("\nexport {}\n", code.collect::<Vec<_>>().join(" "));
    }
    if std::env::var_os("REGRASP_WRITE_BINDINGS").is_some() {
        std::fs::write(PATH, &expected).unwrap();
    }
    assert!(
        std::fs::read_to_string(PATH).unwrap() == expected,
        "ui/src/bindings.ts is out of date: run `./dev bindings`"
    );
}
