//! Writes `ui/src/bindings.ts` from the commands' own signatures: a typed call for each, and every type that they name.
//!
//! Tauri gives the names of a command and its arguments, and the traits below read their types off the function. The
//! marker types only keep blanket implementations apart, and the compiler infers them.

use std::collections::BTreeMap;

use tauri::ipc::CommandMetadata;
use tauri::{AppHandle, State, WebviewWindow};
use ts_rs::{Config, TS, TypeVisitor};

use crate::failure::Failure;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../ui/src/bindings.ts");

pub(crate) struct Bindings {
    config: Config,
    calls: Vec<String>,
    declarations: BTreeMap<String, String>,
}

impl Bindings {
    pub(crate) fn new() -> Self {
        // JSON carries every integer as a number.
        let config = Config::new().with_large_int("number");
        let mut bindings = Self { config, calls: Vec::new(), declarations: BTreeMap::new() };
        bindings.visit::<Failure>();
        bindings
    }

    pub(crate) fn add<Markers, C: Command<Markers>>(&mut self, metadata: &CommandMetadata, _: C) {
        let (argument_types, reply) = C::signature(self);
        let (keys, parameters): (Vec<_>, Vec<_>) = std::iter::zip(metadata.arguments, argument_types)
            .filter_map(|(&key, sent)| Some((key, format!("{key}: {}", sent?))))
            .unzip();
        let payload = if keys.is_empty() { String::new() } else { format!(", {{ {} }}", keys.join(", ")) };
        let (name, parameters) = (metadata.name, parameters.join(", "));
        self.calls.push(format!("  {}: ({parameters}) => invoke<{reply}>(\"{name}\"{payload}),\n", camel_case(name)));
    }

    /// Fails unless the file is up to date. `./dev bindings` has it rewritten first.
    pub(crate) fn compare_with_file(&self) {
        let mut expected = String::from("// Generated from the Rust commands and types by `./dev bindings`.\n\n");
        expected += "import { invoke } from \"@tauri-apps/api/core\";\n\n";
        expected += &format!("export const commands = {{\n{}}};\n", self.calls.concat());
        for declaration in self.declarations.values() {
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

    /// Declares `T` with all that it contains, and gives its TypeScript name.
    fn declare<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::visit_generics(self);
        T::name(&self.config)
    }
}

impl TypeVisitor for Bindings {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_none() {
            return;
        }
        let (name, declaration) = (T::ident(&self.config), T::decl(&self.config));
        match self.declarations.insert(name.clone(), declaration.clone()) {
            Some(earlier) => assert_eq!(earlier, declaration, "two Rust types are called {name}"),
            None => T::visit_dependencies(self),
        }
    }
}

fn camel_case(name: &str) -> String {
    let mut words = name.split('_');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |joined, word| joined + &word[..1].to_uppercase() + &word[1..])
}

pub(crate) struct Sent;
pub(crate) struct Injected;
pub(crate) struct Immediate;
pub(crate) struct Awaited;

/// A parameter of a command. It has a TypeScript type if the page sends it, and none if Tauri supplies it.
trait Argument<Marker> {
    fn typescript(_: &mut Bindings) -> Option<String> {
        None
    }
}

impl<T: TS + 'static> Argument<Sent> for T {
    fn typescript(bindings: &mut Bindings) -> Option<String> {
        Some(bindings.declare::<T>())
    }
}

impl<T: Send + Sync + 'static> Argument<Injected> for State<'_, T> {}
impl Argument<Injected> for AppHandle {}
impl Argument<Injected> for WebviewWindow {}

/// What a command returns, with the type that the page's promise resolves to.
trait Reply<Marker> {
    fn typescript(bindings: &mut Bindings) -> String;
}

impl<T: TS + 'static> Reply<Immediate> for T {
    fn typescript(bindings: &mut Bindings) -> String {
        assert!(!std::any::type_name::<T>().contains("::Result<"), "a command that can fail must be async");
        bindings.declare::<T>()
    }
}

impl<T: TS + 'static, F: Future<Output = Result<T, Failure>>> Reply<Awaited> for F {
    fn typescript(bindings: &mut Bindings) -> String {
        bindings.declare::<T>()
    }
}

/// A command's function.
pub(crate) trait Command<Markers> {
    /// The TypeScript types of its arguments and of its reply.
    fn signature(bindings: &mut Bindings) -> (Vec<Option<String>>, String);
}

macro_rules! impl_command {
    ($($argument:ident $marker:ident),*) => {
        impl<F, R, RM, $($argument, $marker),*> Command<(RM, $(($argument, $marker),)*)> for F
        where
            F: Fn($($argument),*) -> R,
            R: Reply<RM>,
            $($argument: Argument<$marker>,)*
        {
            fn signature(bindings: &mut Bindings) -> (Vec<Option<String>>, String) {
                (vec![$($argument::typescript(bindings)),*], R::typescript(bindings))
            }
        }
    };
}

impl_command!();
impl_command!(A AM);
impl_command!(A AM, B BM);
impl_command!(A AM, B BM, C CM);
impl_command!(A AM, B BM, C CM, D DM);
impl_command!(A AM, B BM, C CM, D DM, E EM);
